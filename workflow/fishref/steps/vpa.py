"""The VPA's tables and diagnostics. Most stocks have none, and do not load its modules."""

from fishref.notes import phrase, warning
from fishref.steps.job import StockJob


def run(job: StockJob) -> None:
    """Diagnose the fit, and write its inputs out for next year."""
    if job.stock.vpa is None:
        job.hand_in("inputs", {})
        return
    from fishref.steps import vpa_diagnostics, vpa_export

    vpa_diagnostics.run(job, job.stock.vpa)
    job.hand_in("inputs", vpa_export.files(job.stock.vpa, job.stock))
    for name in vpa_export.losses(job.stock.vpa):
        job.note(
            warning(
                "The folder vpa_inputs cannot hold frasyr's `{name}` as given, so it would not "
                "give this fit again.",
                remedy=phrase("Keep the original input for next year."),
                name=name,
            )
        )


def carry(job: StockJob) -> None:
    """Carry its bootstrap into the projection."""
    settings = job.config.vpa_diagnostics
    is_wanted = min(settings.carried, settings.bootstraps) and job.config.framework == "fra"
    if job.stock.vpa and is_wanted and len(job.table("abc")):
        from fishref.steps import vpa_projection

        vpa_projection.run(job, job.stock.vpa)
