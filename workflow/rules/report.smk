STEPS = [
    rules.ingest,
    rules.per_recruit,
    rules.fits,
    rules.scenarios,
    rules.diagnostics,
    rules.reference_points,
    rules.msy_uncertainty,
    rules.projection,
    rules.mse,
    rules.advice,
    rules.tuna_methods,
]
TABLES = [Path(path).stem for step in STEPS for path in step.output if path.endswith(".csv")]


rule figures:
    """Draw every figure as SVG and PNG."""
    input:
        STOCK,
        stored(*TABLES),
    output:
        report(
            directory("results/{stock}/figures"),
            patterns=["{name}.png"],
            caption="../report/figure.rst",
            category="{stock}",
        ),
        stored("figures"),
        record=record("figures"),
    log:
        "logs/{stock}/figures.log",
    conda:
        ENVIRONMENT
    threads: 4
    params:
        step="reporting.jobs:figures",
        given=given("figures"),
    script:
        "../step.py"


rule workbook:
    """Gather all tables in one Excel workbook."""
    input:
        stored(*TABLES),
    output:
        "results/{stock}/tables.xlsx",
        record=record("workbook"),
    log:
        "logs/{stock}/workbook.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.jobs:workbook",
        given=given("workbook"),
    script:
        "../step.py"


rule report_page:
    """Write the self-contained report."""
    input:
        STOCK,
        tables(*TABLES),
        [step.output.record for step in STEPS],
        mse_part_records,
        rules.figures.output,
        "results/{stock}/tables.xlsx",
    output:
        report("results/{stock}/report.html", caption="../report/page.rst", category="{stock}"),
        record=record("report_page"),
    log:
        "logs/{stock}/report_page.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.jobs:report",
        given=given("report"),
    script:
        "../step.py"


rule index:
    """Write the page that compares all stocks."""
    input:
        expand(["results/{stock}/report.html", STOCK, *stored("advice")], stock=PROJECT.names),
        expand(f"{STUDY}/report.html", study=PROJECT.study_names),
    output:
        "results/index.html",
        record="results/index.json",
    log:
        "logs/index.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        step="reporting.jobs:index",
        given=lambda wildcards: PROJECT.index_params(),
    script:
        "../step.py"
