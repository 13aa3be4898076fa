rule refuse:
    """Report a bad stock file. This always fails, and so stops that stock alone."""
    output:
        "logs/{name}/refused",
    log:
        "logs/{name}/refuse.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        given=lambda wildcards: PROJECT.params(wildcards.name, "refuse"),
    script:
        "../step.py"


rule ingest:
    """Read and check the assessment."""
    input:
        unless_refused,
    output:
        STOCK,
        tables("history", "input_notes"),
        record=record("ingest"),
    log:
        "logs/{stock}/ingest.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="steps.ingest:run",
        given=given("ingest"),
    script:
        "../step.py"
