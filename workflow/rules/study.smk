STUDY_TABLES = ["study_thresholds", "study_probabilities", "study_curves", "study_notes"]


rule study:
    """Simulate the surveys, and estimate Fmsy and Floss from each."""
    input:
        unless_refused,
    output:
        tables(*STUDY_TABLES, folder=STUDY),
        record=record("study", STUDY),
    log:
        "logs/studies/{study}/study.log",
    conda:
        ENVIRONMENT
    threads: 8
    params:
        step="steps.study:run",
        given=given_study("study"),
    script:
        "../step.py"


rule study_figures:
    """Draw the study's figures."""
    input:
        stored(*STUDY_TABLES, folder=STUDY),
    output:
        report(
            directory(f"{STUDY}/figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="Studies",
        ),
        stored("figures", folder=STUDY),
        record=record("study_figures", STUDY),
    log:
        "logs/studies/{study}/figures.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.study:figures",
        given=given_study("figures"),
    script:
        "../step.py"


rule study_workbook:
    """Gather the study's tables in one Excel workbook."""
    input:
        stored(*STUDY_TABLES, folder=STUDY),
    output:
        f"{STUDY}/tables.xlsx",
        record=record("study_workbook", STUDY),
    log:
        "logs/studies/{study}/workbook.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.jobs:workbook",
        given=given_study("workbook"),
    script:
        "../step.py"


rule study_page:
    """Write the study's report."""
    input:
        rules.study.output,
        rules.study_figures.output,
        f"{STUDY}/tables.xlsx",
    output:
        report(f"{STUDY}/report.html", caption="../report/page.rst", category="Studies"),
        record=record("study_page", STUDY),
    log:
        "logs/studies/{study}/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.study:report",
        given=given_study("report"),
    script:
        "../step.py"
