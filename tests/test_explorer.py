"""The explorer, worked by keyboard in Chromium, against the tables that it names."""

from fishref.reporting import formats
from tests.browser import opened
from tests.helpers import FORMULA, MARKUP, TITLE

GIVEN = {"parameters": {"curve": "HS", "a": 0.02, "b": 150_000, "sd": 0.6}}


def test_each_choice_shows_its_stored_results(run, chromium, tmp_path):
    done = run(
        scenarios={"usual": {"title": TITLE}, FORMULA: GIVEN},
        rules={"band": {"catch_change": 0.05, "beta": [0.5, 1], "title": MARKUP}},
    )
    drawn = set()

    def check(source, abc=None, **keys):
        rows = done[source]
        rows = rows[(rows[list(keys)] == list(keys.values())).all(axis=1)].set_index("year")
        abc = rows.abc_mean[2027] if abc is None else abc
        chances = map(formats.probability, rows.loc[2037, ["p_above_target", "p_above_limit"]])
        assert tab.locator(".figures b").all_inner_texts() == [formats.number(abc), *chances]
        assert tab.locator("#sources a").first.inner_text() == f"{source}.csv"
        assert tab.inner_text("#beta-shown") == f"{keys['beta']:g}"
        last = tab.locator("#years tr").last.locator("td").all_text_contents()
        assert abs(float(last[1].replace(",", "")) - rows.ssb_mean.iloc[-1] / 1000) <= 0.5
        drawn.add(tab.locator("#ssb polygon").first.get_attribute("points"))

    def press(*keys):
        for key in keys:
            tab.keyboard.press(key)

    with opened(chromium, done.file("explorer"), tmp_path) as tab:
        abcs = done["abc"].set_index(["scenario", "beta"]).abc
        assert tab.locator("#scenario option").all_text_contents() == [TITLE, FORMULA]
        assert tab.locator("#rule option").all_text_contents() == ["Basic rule", MARKUP]
        check("projection", abcs["usual", 0.8], scenario="usual", beta=0.8)
        press("Tab", "ArrowDown")
        check("projection", abcs[FORMULA, 0.8], scenario=FORMULA, beta=0.8)
        press("Tab", "ArrowDown", "Tab", "Tab", "ArrowRight")
        check("mse", assumed=FORMULA, truth="usual", beta=1)
        press("Shift+Tab", "ArrowDown")
        check("rule_futures", basis="mse", assumed=FORMULA, truth="usual", beta=1)
        press("Tab", "Home", "Shift+Tab", "Shift+Tab", "Home")
        check("rule_futures", basis="projection", assumed=FORMULA, beta=0.5)
    assert len(drawn) == 5
