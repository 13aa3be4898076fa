rule plausibility:
    """Check each answer against the stock's own past."""
    input:
        stamp("plausibility"),
        **stored("stock", "scenarios", "sr_residuals", "shift_test", "vpa_mohn"),
        **stored("reference_points", "control_rules", "convergence", "abc"),
        **stored("sr_average", "ices_yield_curve"),
    output:
        **tables("plausibility", "plausibility_notes"),
        record=record("plausibility"),
    log:
        "logs/{stock}/plausibility.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step("plausibility", "steps.plausibility:run", settings=["advice.beta"]),
    shell:
        "{params.command}"


rule headlines:
    """Gather each scenario's status and ABC."""
    input:
        stamp("headlines"),
        **stored("stock", "control_rules", "kobe", "projection", "abc", "plausibility"),
        **stored("ices_catch_scenarios"),
    output:
        **stored("headlines"),
        record=record("headlines"),
    log:
        "logs/{stock}/headlines.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step(
            "headlines",
            "steps.headlines:run",
            settings=["framework", "advice", "projection.rule_starts"],
        ),
    shell:
        "{params.command}"


rule advice:
    """Hold each β to the goals."""
    input:
        stamp("advice"),
        **stored("stock", "headlines", "projection", "mse", "basic_mse_risk"),
    output:
        **tables("advice", "largest_beta", "beta_summary", "robustness", "advice_notes"),
        record=record("advice"),
    log:
        "logs/{stock}/advice.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step(
            "advice",
            "steps.advice:run",
            settings=["framework", "advice", "projection.rule_starts"],
        ),
    shell:
        "{params.command}"


rule compare_rules:
    """Gather the risk tables, set any other rules beside the basic one, and search for more."""
    input:
        stamp("compare_rules"),
        **stored("stock", "scenarios", "sr_residuals", "basic_risk", "basic_mse_risk"),
        **stored("control_rules", "partial_rules", "rival_truths", "alternatives", "robustness"),
        **stored("sr_average", "rule_errors", "rival_errors", "alternative_errors"),
    output:
        **tables("risk", "mse_risk", "rule_comparison", "rule_robustness"),
        **tables("rule_search", "rule_futures", "rule_notes"),
        record=record("compare_rules"),
    log:
        "logs/{stock}/compare_rules.log",
    priority: LONGEST_CHAIN
    params:
        command=step(
            "compare_rules",
            "steps.alternatives:run",
            settings=[
                *BIOLOGY,
                *("seed", "projection", "mse", "advice"),
                *("risk", "rules", "rule_search"),
            ],
        ),
    shell:
        "{params.command}"
