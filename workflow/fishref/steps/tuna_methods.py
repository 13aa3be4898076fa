"""The tuna commissions' analyses. They share a job because most stocks ask for none of them."""

from fishref.steps import fleets, periods, steepness
from fishref.steps.job import StockJob


def run(job: StockJob) -> None:
    """Run those that apply. Their notes are labelled with the analysis they belong to."""
    if job.config.framework == "ices":
        return
    for name, step in {"periods": periods, "fleets": fleets, "steepness": steepness}.items():
        job.topic = name
        step.run(job)
