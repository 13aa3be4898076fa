"""The repairs, in the order in which they run.

A comment says why the repair under it must come after, or before, another one.
`tests/test_repair_order.py` moves each such repair and shows that the result changes.
"""

from collections.abc import Callable

from fishref.readers.repair import (
    blanks,
    catch,
    folding,
    harvest_rates,
    landings,
    old_ages,
    placeholders,
    plus_group,
    recruits,
    spawning_time,
    young_ages,
)
from fishref.readers.repair.draft import Draft

REPAIRS: tuple[Callable[[Draft], None], ...] = (
    spawning_time.fill_shares,
    catch.drop_shares,
    placeholders.blank_catch,
    # After drop_shares and blank_catch, or shares or fillers would be taken for the whole catch.
    landings.split_catch,
    young_ages.fill_biology,
    # After split_catch, as a catch that is made from the landings may end early too.
    old_ages.extend_short_tables,
    # After fill_biology and extend_short_tables, as the conversion needs M at every age.
    harvest_rates.convert_to_f,
    # After convert_to_f, or the true F that it gives the young fish would be converted too.
    young_ages.fill_fishing,
    plus_group.blank_zeros_above,
    recruits.detect_unestimated,
    # After blank_zeros_above, as it finds the oldest age by the blanks above it.
    # After detect_unestimated, as it refuses the blanks that are still in the numbers.
    plus_group.detect_oldest_ages,
    plus_group.decide,
    folding.fold_into_plus_group,
    old_ages.leave_out_or_refuse,
    # After fold_into_plus_group, which reads the oldest catch again and would put a 0 back.
    catch.blank_placeholders,
    # Before fill_from_equation, which leaves no year without a catch.
    catch.detect_early_end,
    blanks.fill_or_refuse,
    blanks.fill_zero_weights,
    # After fill_zero_weights, as a weight of 0 hides the time that gives the file's SSB.
    spawning_time.recover_from_ssb,
    # After recover_from_ssb, as these recruits come from a curve through the SSB.
    recruits.fill_unestimated,
    catch.rescale,
    # After rescale, as a catch in another unit fits neither equation.
    catch.choose_equation,
    # After fill_unestimated, or those recruits would have no catch.
    catch.fill_from_equation,
    # After fill_or_refuse, which would turn an unknown weight of the discards into 0.
    landings.add_to_tables,
    # After add_to_tables, as it cuts all the tables to the last year's ages.
    plus_group.even_out,
)


def repair(draft: Draft) -> None:
    """Run every repair. Each changes the draft in place, and notes what it assumed."""
    for mend in REPAIRS:
        mend(draft)
