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
        inputs("ingest"),
    output:
        **outputs("ingest"),
    log:
        "logs/{stock}/ingest.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule vpa:
    """Diagnose the VPA, where the assessment is one that fishref fitted."""
    input:
        inputs("vpa"),
    output:
        **outputs("vpa"),
    log:
        "logs/{stock}/vpa.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule per_recruit:
    """Find the per-recruit reference points."""
    input:
        inputs("per_recruit"),
    output:
        **outputs("per_recruit"),
    log:
        "logs/{stock}/per_recruit.log",
    priority: TABLES
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
