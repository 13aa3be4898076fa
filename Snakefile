from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/recruitment.smk"


for framework in FRAMEWORKS:

    include: f"workflow/rules/{framework}.smk"


include: "workflow/rules/evaluation.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


# A project's own Snakefile may have defined it already, to make it the default target.
if not has_rule(rules, "all"):

    rule all:
        default_target: True
        input:
            "results/index.html",
