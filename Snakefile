from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/vpa.smk"
include: "workflow/rules/per_recruit.smk"
include: "workflow/rules/recruitment.smk"
include: "workflow/rules/reference.smk"
include: "workflow/rules/evaluation.smk"
include: "workflow/rules/advice.smk"
include: "workflow/rules/tuna.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


# A project's own Snakefile may have defined it already, to make it the default target.
if not STEPS.has_rule("all"):

    rule all:
        default_target: True
        input:
            "results/index.html",


SESSION.begin(STEPS.so_far())
