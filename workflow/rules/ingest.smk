rule refuse:
    """Report a bad stock or study. This always fails, and so stops that one alone."""
    output:
        "logs/{name}/refused",
    log:
        "logs/{name}/refuse.log",
    priority: LONGEST_CHAIN + 1
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule ingest:
    """Read and check the assessment."""
    input:
        stamp("ingest"),
    output:
        **stored("stock"),
        **tables("history", "input_notes"),
        record=record("ingest"),
    log:
        "logs/{stock}/ingest.log",
    localrule: True
    params:
        command=step("ingest", "steps.ingest:run", settings=["assessment", "units"]),
    shell:
        "{params.command}"
