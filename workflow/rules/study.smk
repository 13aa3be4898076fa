rule study:
    """Simulate the surveys, and estimate Fmsy and Floss from each."""
    input:
        stamp("study"),
    output:
        **tables("study_thresholds", "study_probabilities", "study_curves", folder=STUDY),
        **tables("study_notes", folder=STUDY),
        record=record("study", STUDY),
    log:
        "logs/studies/{study}/study.log",
    threads: 8
    params:
        command=step(
            "study",
            "steps.study:run",
            settings=[
                "seed",
                "data_sets",
                "years",
                "m",
                "steepness",
                "process_sd",
                "observation_sd",
                "thresholds",
                "f_path",
                "histories",
                "scenarios",
                "estimator",
            ],
        ),
    shell:
        "{params.command}"


rule study_figures:
    """Draw the study's figures."""
    input:
        stamp("study_figures"),
        **stored("study_curves", folder=STUDY),
    output:
        **stored("figures", "study_drawings", folder=STUDY),
        folder=report(
            directory(f"{STUDY}/figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="Studies",
        ),
        record=record("study_figures", STUDY),
    log:
        "logs/studies/{study}/figures.log",
    localrule: True
    params:
        command=step("study_figures", "reporting.figures.study:run", settings=["language"]),
        captions=lambda wildcards, output: Captions(output.figures),
    shell:
        "{params.command}"


rule study_workbook:
    """Gather the study's tables in one Excel workbook."""
    input:
        stamp("study_workbook"),
        **stored(*tables_so_far("study"), folder=STUDY),
    output:
        workbook=f"{STUDY}/tables.xlsx",
        record=record("study_workbook", STUDY),
    log:
        "logs/studies/{study}/workbook.log",
    localrule: True
    params:
        command=step(
            "study_workbook", "reporting.workbook:for_study", settings=["language", "title"]
        ),
    shell:
        "{params.command}"


rule study_page:
    """Write the study's report."""
    input:
        stamp("study_page"),
        **stored(*tables_so_far("study"), "figures", "study_drawings", folder=STUDY),
        workbook=f"{STUDY}/tables.xlsx",
        records=records_so_far("study", STUDY),
    output:
        page=report(f"{STUDY}/report.html", caption="../report/page.rst", category="Studies"),
        word=f"{STUDY}/report.docx",
        record=record("study_page", STUDY),
    log:
        "logs/studies/{study}/page.log",
    localrule: True
    params:
        command=step("study_page", "reporting.study_report:run", settings=["language", "title"]),
    shell:
        "{params.command}"
