rule workbook:
    """Gather the tables that have rows in one Excel workbook."""
    input:
        inputs("workbook"),
    output:
        **outputs("workbook"),
    log:
        "logs/{stock}/workbook.log",
    priority: LONGEST_CHAIN
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule explorer:
    """Write the page in which the stored futures can be picked and compared."""
    input:
        inputs("explorer"),
    output:
        **outputs("explorer"),
    log:
        "logs/{stock}/explorer.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule report_page:
    """Write the report, as one self-contained page and for Word."""
    input:
        inputs("report_page"),
    output:
        **outputs("report_page", category="{stock}"),
    log:
        "logs/{stock}/report_page.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


rule index:
    """Write the page that compares all stocks."""
    input:
        inputs("index"),
    output:
        **outputs("index"),
    log:
        "logs/index.log",
    localrule: True
    params:
        command=SESSION.command,
    shell:
        "{params.command}"


for rule_name, files in empty_table_rules(SESSION.wiring):

    rule:
        """Write the tables that do not concern the stock, each with only its header."""
        name:
            rule_name
        input:
            inputs("empty_tables"),
        output:
            **flagged(files),
        log:
            "logs/{stock}/empty_tables.log",
        localrule: True
        params:
            command=SESSION.command,
        shell:
            "{params.command}"
