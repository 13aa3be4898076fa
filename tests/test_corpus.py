"""Published assessments, read as they lie. `make validate` runs each on to its report."""

import pandas as pd
import pytest

from fishref import InputError, Recruitment, YieldCurve, read_assessment
from fishref.model.streams import Replicates
from fishref.readers.options import Assessment
from validation import corpus
from validation.verdict import Comparison

pytestmark = pytest.mark.reference
FOLDERS = corpus.index().index.tolist() if corpus.CORPUS.is_dir() else ["none"]


@pytest.mark.parametrize("folder", FOLDERS)
def test_the_owners_figures_or_the_right_refusal(folder):
    if folder in corpus.REFUSED:
        with pytest.raises(InputError, match=corpus.REFUSED[folder]):
            read_assessment(Assessment(**corpus.source(folder)))
        return
    stock = read_assessment(Assessment(**corpus.source(folder)))
    rows = list(corpus.ssb_row(folder, pd.Series(stock.history.ssb, stock.history.years)))
    if stock.recruitment:
        own = Recruitment((stock.recruitment,))
        curve = YieldCurve(stock.biology(), stock.start(), own, Replicates(1), exact=True)
        points = pd.DataFrame({name: vars(curve.point(name)) for name in ("B0", "MSY")}).T
        rows += corpus.point_rows(folder, points)
    figures = corpus.index().loc[folder, ["ssb", "b0", "msy", "ssb_msy"]].count()
    missed = {case: miss for case, miss in corpus.MISSES.items() if case.split()[0] == folder}
    assert Comparison(pd.DataFrame, figures, missed).faults(pd.DataFrame(rows)) == []
    assert (stock.at_age is None) == (folder == "sam_tab1")
    assert not missed or any("differs from the" in n.text for n in stock.notes if n.level != "note")


@pytest.mark.parametrize(("folder", "is_one"), [("lo_wbss", True), ("cod_nafo_3no", False)])
def test_a_plus_group_that_only_the_numbers_reveal(folder, is_one):
    assert read_assessment(corpus.CORPUS / folder).at_age.plus_group == is_one
