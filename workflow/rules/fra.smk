rule reference_points:
    """Find MSY, the points around it and the control rule."""
    input:
        inputs("reference_points"),
    output:
        **outputs("reference_points"),
    log:
        "logs/{stock}/reference_points.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule msy_uncertainty:
    """Carry the bootstrap through to MSY."""
    input:
        inputs("msy_uncertainty"),
    output:
        **outputs("msy_uncertainty"),
    log:
        "logs/{stock}/msy_uncertainty.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule projection:
    """Project under the rule and under current F."""
    input:
        inputs("projection"),
    output:
        **outputs("projection"),
    log:
        "logs/{stock}/projection.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule vpa_projection:
    """Project each bootstrap of the VPA."""
    input:
        inputs("vpa_projection"),
    output:
        **outputs("vpa_projection"),
    log:
        "logs/{stock}/vpa_projection.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule advice:
    """Hold each β to the goals."""
    input:
        inputs("advice"),
    output:
        **outputs("advice"),
    log:
        "logs/{stock}/advice.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule compare_rules:
    """Gather the risk tables, set any other rules beside the basic one, and search for more."""
    input:
        inputs("compare_rules"),
    output:
        **outputs("compare_rules"),
    log:
        "logs/{stock}/compare_rules.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule tuna_methods:
    """Run the reference periods, fleet control and steepness analyses that apply."""
    input:
        inputs("tuna_methods"),
    output:
        **outputs("tuna_methods"),
    log:
        "logs/{stock}/tuna_methods.log",
    priority: TABLES
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule draw_tuna:
    """Draw the tuna commissions' analyses."""
    input:
        inputs("draw_tuna"),
    output:
        **outputs("draw_tuna"),
    log:
        "logs/{stock}/draw_tuna.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
