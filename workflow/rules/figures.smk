rule draw_stock:
    """Draw the assessment and the per-recruit curves."""
    input:
        inputs("draw_stock"),
    output:
        **outputs("draw_stock"),
    log:
        "logs/{stock}/draw_stock.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_recruitment:
    """Draw each scenario's curve, and the regime search."""
    input:
        inputs("draw_recruitment"),
    output:
        **outputs("draw_recruitment"),
    log:
        "logs/{stock}/draw_recruitment.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_diagnostics:
    """Draw the fitted models' diagnostics."""
    input:
        inputs("draw_diagnostics"),
    output:
        **outputs("draw_diagnostics"),
    log:
        "logs/{stock}/draw_diagnostics.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_reference:
    """Draw the stock's status against its reference points."""
    input:
        inputs("draw_reference"),
    output:
        **outputs("draw_reference"),
    log:
        "logs/{stock}/draw_reference.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_projection:
    """Draw the rule and its projections."""
    input:
        inputs("draw_projection"),
    output:
        **outputs("draw_projection"),
    log:
        "logs/{stock}/draw_projection.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_mse:
    """Draw the MSE, its trade-off and the rules side by side."""
    input:
        inputs("draw_mse"),
    output:
        **outputs("draw_mse"),
    log:
        "logs/{stock}/draw_mse.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule figures:
    """Put every figure into one folder, as SVG and PNG."""
    input:
        inputs("figures"),
    output:
        **outputs("figures", category="{stock}"),
    log:
        "logs/{stock}/figures.log",
    localrule: True
    params:
        command=SESSION.command,
        captions=lambda wildcards, output: Captions(output.figures),
    shell:
        "{params.command}"
