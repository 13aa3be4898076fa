rule fits:
    """Fit and rank the stock-recruit models."""
    input:
        inputs("fits"),
    output:
        **outputs("fits"),
    log:
        "logs/{stock}/fits.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule scenarios:
    """Give each scenario its recruitment model."""
    input:
        inputs("scenarios"),
    output:
        **outputs("scenarios"),
    log:
        "logs/{stock}/scenarios.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule diagnostics:
    """Diagnose the models that the scenarios use."""
    input:
        inputs("diagnostics"),
    output:
        **outputs("diagnostics"),
    log:
        "logs/{stock}/diagnostics.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule shift_test:
    """Test the searched shifts in use against chance."""
    input:
        inputs("shift_test"),
    output:
        **outputs("shift_test"),
    log:
        "logs/{stock}/shift_test.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
