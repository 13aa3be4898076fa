"""The repairs, in the order in which they run."""

from collections.abc import Callable

from fishref.readers.repair import (
    blanks,
    catch,
    folding,
    harvest_rates,
    landings,
    old_ages,
    plus_group,
    recruits,
    spawning_time,
    young_ages,
)
from fishref.readers.repair.draft import Draft

REPAIRS: tuple[Callable[[Draft], None], ...] = (
    spawning_time.fill_shares,
    catch.drop_shares,
    landings.split_catch,
    young_ages.fill_biology,
    old_ages.extend_short_tables,
    harvest_rates.convert_to_f,
    young_ages.fill_fishing,
    plus_group.blank_zeros_above,
    recruits.detect_unestimated,
    plus_group.detect_oldest_ages,
    plus_group.decide,
    folding.fold_into_plus_group,
    old_ages.leave_out_or_refuse,
    catch.blank_placeholders,
    catch.detect_early_end,
    blanks.fill_or_refuse,
    blanks.fill_zero_weights,
    spawning_time.recover_from_ssb,
    recruits.fill_unestimated,
    catch.rescale,
    catch.choose_equation,
    catch.fill_from_equation,
    landings.add_to_tables,
    plus_group.even_out,
)


def repair(draft: Draft) -> None:
    """Run every repair. Each changes the draft in place, and notes what it assumed."""
    for mend in REPAIRS:
        mend(draft)
