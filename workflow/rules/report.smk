rule workbook:
    """Gather all tables in one Excel workbook."""
    input:
        **stored(*tables_so_far("stock")),
    output:
        workbook="results/{stock}/tables.xlsx",
        record=record("workbook"),
    log:
        "logs/{stock}/workbook.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        step=Step("reporting.workbook:for_stock", settings=["language", "simulated", "title"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule explorer:
    """Write the page in which the stored futures can be picked and compared."""
    input:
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
        step=Step("reporting.explorer:run", settings=[*TITLED, "title"]),
    run:
        SESSION.run(rule, wildcards, threads)


rule report_page:
    """Write the report, as one self-contained page and for Word."""
    input:
        **stored("stock", *tables_so_far("stock"), "figures"),
        **DRAWINGS,
        workbook="results/{stock}/tables.xlsx",
        records=records_so_far("stock", RESULTS),
        part_records=each_part(record("mse_part_{part}")),
    output:
        page=report("results/{stock}/report.html", caption="../report/page.rst", category="{stock}"),
        word="results/{stock}/report.docx",
        record=record("report_page"),
    log:
        "logs/{stock}/report_page.log",
    localrule: True
    params:
        step=Step(
            "reporting.stock_report:run",
            settings=[*TITLED, "title", "source", "remarks", "scenarios.*.reason"],
        ),
    run:
        SESSION.run(rule, wildcards, threads)


rule index:
    """Write the page that compares all stocks."""
    input:
        stocks=expand("results/{stock}/data/stock.parquet", stock=PROJECT.names),
        advice=expand("results/{stock}/data/advice.parquet", stock=PROJECT.names),
        checks=expand("results/{stock}/data/plausibility_notes.parquet", stock=PROJECT.names),
        reports=expand("results/{stock}/report.html", stock=PROJECT.names),
        studies=expand(f"{STUDY}/report.html", study=PROJECT.study_names),
    output:
        page="results/index.html",
        record="results/index.json",
    log:
        "logs/index.log",
    localrule: True
    params:
        step=Step("reporting.index:run", settings=["language", "stocks", "studies", "failed"]),
    run:
        SESSION.run(rule, wildcards, threads)
