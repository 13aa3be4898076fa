rule rival_truths:
    """Find the rival truths that a stock file without scenarios is tested against."""
    input:
        inputs("rival_truths"),
    output:
        **outputs("rival_truths"),
    log:
        "logs/{stock}/rival_truths.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule mse_part:
    """Simulate one part of the MSE's replicates."""
    input:
        inputs("mse_part"),
    output:
        **outputs("mse_part"),
    log:
        "logs/{stock}/mse_part_{part}.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule mse:
    """Join and score the MSE's parts."""
    input:
        inputs("mse"),
    output:
        **outputs("mse"),
    log:
        "logs/{stock}/mse.log",
    priority: LONGEST_CHAIN
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule plausibility:
    """Check each answer against the stock's own past."""
    input:
        inputs("plausibility"),
    output:
        **outputs("plausibility"),
    log:
        "logs/{stock}/plausibility.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule headlines:
    """Gather each scenario's status and advice."""
    input:
        inputs("headlines"),
    output:
        **outputs("headlines"),
    log:
        "logs/{stock}/headlines.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
