rule workbook:
    """Gather all tables in one Excel workbook."""
    input:
        stamp("workbook"),
        **stored(*tables_so_far("stock")),
    output:
        workbook="results/{stock}/tables.xlsx",
        record=record("workbook"),
    log:
        "logs/{stock}/workbook.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=step(
            "workbook", "reporting.workbook:for_stock", settings=["language", "simulated", "title"]
        ),
    shell:
        "{params.command}"


rule explorer:
    """Write the page in which the stored futures can be picked and compared."""
    input:
        stamp("explorer"),
        **SCALES,
        **stored("control_rules", "partial_rules", "rival_truths", "mse_truths", "advice"),
        **stored("projection", "abc", "mse", "rule_futures", "ices_reference_points"),
    output:
        explorer="results/{stock}/explorer.html",
        record=record("explorer"),
    log:
        "logs/{stock}/explorer.log",
    localrule: True
    params:
        command=step("explorer", "reporting.explorer:run", settings=[*TITLED, "title"]),
    shell:
        "{params.command}"


rule report_page:
    """Write the report, as one self-contained page and for Word."""
    input:
        stamp("report_page"),
        **stored("stock", *tables_so_far("stock"), "figures"),
        **DRAWINGS,
        workbook="results/{stock}/tables.xlsx",
        records=records_so_far("stock", RESULTS),
        part_records=each(record("mse_part_{part}")),
    output:
        page=report("results/{stock}/report.html", caption="../report/page.rst", category="{stock}"),
        word="results/{stock}/report.docx",
        record=record("report_page"),
    log:
        "logs/{stock}/report_page.log",
    localrule: True
    params:
        command=step(
            "report_page",
            "reporting.stock_report:run",
            settings=[*TITLED, "title", "source", "remarks", "scenarios.*.reason"],
        ),
    shell:
        "{params.command}"


rule index:
    """Write the page that compares all stocks."""
    input:
        stamp("index"),
        stocks=each("results/{stock}/data/stock.parquet"),
        advice=each("results/{stock}/data/advice.parquet"),
        checks=each("results/{stock}/data/plausibility_notes.parquet"),
        reports=each("results/{stock}/report.html"),
        studies=each(f"{STUDY}/report.html"),
    output:
        page="results/index.html",
        record="results/index.json",
    log:
        "logs/index.log",
    localrule: True
    params:
        command=step(
            "index", "reporting.index:run", settings=["language", "stocks", "studies", "failed"]
        ),
    shell:
        "{params.command}"
