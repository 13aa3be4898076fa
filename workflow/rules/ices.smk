rule ices_points:
    """Find ICES's reference points and its advice rule."""
    input:
        inputs("ices_points"),
    output:
        **outputs("ices_points"),
    log:
        "logs/{stock}/ices_points.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule ices_forecast:
    """Make the catch scenarios, and project under the advice rule."""
    input:
        inputs("ices_forecast"),
    output:
        **outputs("ices_forecast"),
    log:
        "logs/{stock}/ices_forecast.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule ices_advice:
    """Gather the advice and the rule's risk."""
    input:
        inputs("ices_advice"),
    output:
        **outputs("ices_advice"),
    log:
        "logs/{stock}/ices_advice.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
