rule refuse:
    """Report a bad stock or study. This always fails, and so stops that one alone."""
    output:
        "logs/{name}/refused",
    log:
        "logs/{name}/refuse.log",
    priority: 2
    localrule: True
    run:
        SESSION.refuse(wildcards.name, log[0])


rule ingest:
    """Read and check the assessment."""
    input:
        SESSION.unless_refused,
    output:
        **stored("stock"),
        **tables("history", "input_notes"),
        record=record("ingest"),
    log:
        "logs/{stock}/ingest.log",
    localrule: True
    params:
        step=Step("steps.ingest:run", settings=["assessment", "units"]),
    run:
        SESSION.run(rule, wildcards, threads)
