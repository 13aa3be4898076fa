"""Test each searched regime shift that a scenario rests on against chance."""

from fishref.recruitment.chance import shifts_by_chance
from fishref.steps.job import StockJob
from fishref.steps.stored_fits import stored_fits, stored_pairs


def run(job: StockJob) -> None:
    """Make `shift_test`."""
    models, used = job.table("sr_models"), job.table("scenarios").model
    searched = models[models.searched]
    names = set(searched.model[(searched.shifts != "") & searched.model.isin(used)])
    if not names:
        return
    ranked = list(stored_fits(searched))
    tested = [fit.spec for fit in ranked if fit.spec.name in names]
    found = shifts_by_chance(stored_pairs(job), ranked, tested, job.config.seed).items()
    rows = (vars(each) | {"model": spec.name, "share": each.share} for spec, each in found)
    job.add_rows("shift_test", rows)
