rule study:
    """Simulate the surveys, and estimate Fmsy and Floss from each."""
    input:
        inputs("study"),
    output:
        **outputs("study"),
    log:
        "logs/studies/{study}/study.log",
    threads: 8
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule study_figures:
    """Draw the study's figures."""
    input:
        inputs("study_figures"),
    output:
        **outputs("study_figures", category="Studies"),
    log:
        "logs/studies/{study}/figures.log",
    localrule: True
    params:
        command=SESSION.command,
        captions=lambda wildcards, output: Captions(output.figures),
    shell:
        "{params.command}"


rule study_workbook:
    """Gather the study's tables in one Excel workbook."""
    input:
        inputs("study_workbook"),
    output:
        **outputs("study_workbook"),
    log:
        "logs/studies/{study}/workbook.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule study_page:
    """Write the study's report."""
    input:
        inputs("study_page"),
    output:
        **outputs("study_page", category="Studies"),
    log:
        "logs/studies/{study}/page.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"
