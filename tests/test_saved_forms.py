"""A table reads back the same however it was saved, and damage gives only our own error."""

import contextlib
import csv
import io
import tempfile
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fishref import InputError, read_assessment
from fishref.files import read_bytes
from fishref.readers.options import Assessment
from tests.synthesis_report import Model
from tests.tables import assert_same, make_tables
from validation.reference import CHECKOUT

TABLES = make_tables()
JAPANESE = {
    "naa": "資源尾数",
    "faa": "漁獲係数",
    "M": "自然死亡係数",
    "waa": "体重",
    "maa": "成熟率",
    "caa": "漁獲尾数",
}
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")
FORMS = st.fixed_dictionaries(
    {
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932"]),
        "newline": st.sampled_from(["\n", "\r\n", "\r"]),
        "delimiter": st.sampled_from(",;\t"),
        "decimal": st.sampled_from(".,"),
        "grouping": st.sampled_from(["", "mark", " "]),
        "full_width": st.booleans(),
        "years_across": st.booleans(),
        "title": st.booleans(),
        "blank_rows": st.booleans(),
        "padding": st.integers(0, 2),
        "names": st.sampled_from([str, str.upper, JAPANESE.get]),
        "age": st.sampled_from(
            [("{}", "{}+"), ("age{}", "AGE{}+"), ("{}歳", "{}歳以上"), ("X{}", "X{}.")]
        ),
        "year": st.sampled_from(["{}", "X{}", "{}年"]),
        "one_file": st.booleans(),
    }
)


def rows_of(table, form):
    def number(value):
        text = (
            f"{value:,.5f}".rstrip("0").rstrip(".").replace(",", "_").replace(".", form["decimal"])
        )
        mark = (
            {".": ",", ",": "."}[form["decimal"]]
            if form["grouping"] == "mark"
            else form["grouping"]
        )
        return text.replace("_", mark)

    ages = [form["age"][age == 3].format(age) for age in table.columns]
    rows = [["", *ages]] + [
        [form["year"].format(year), *map(number, row)] for year, row in table.iterrows()
    ]
    rows = list(map(list, zip(*rows, strict=True))) if form["years_across"] else rows
    if form["full_width"]:
        rows = [[cell.translate(FULL_WIDTH) for cell in row] for row in rows]
    return [*rows[:2], [], *rows[2:], [""] * 3] if form["blank_rows"] else rows


def write(rows, path, form):
    text, width = io.StringIO(), max(map(len, rows)) + form["padding"]
    padded = [row + [""] * (width - len(row)) for row in rows] if form["padding"] else rows
    csv.writer(text, delimiter=form["delimiter"], lineterminator=form["newline"]).writerows(padded)
    path.write_bytes(text.getvalue().encode(form["encoding"]))


def save_as(form, folder):
    title = [["Sardine assessment of 2020, run 3"], []] * form["title"]
    if form["one_file"]:
        blocks = (
            [[f"# {form['names'](name)}"], *rows_of(table, form)] for name, table in TABLES.items()
        )
        write(title + [row for block in blocks for row in block], folder / "all tables.csv", form)
        return folder / "all tables.csv"
    for name, table in TABLES.items():
        write(title + rows_of(table, form), folder / f"{form['names'](name)}.csv", form)
    return folder


@settings(max_examples=300)
@given(form=FORMS)
@pytest.mark.slow
def test_every_saved_form_reads_back_the_same(form):
    with tempfile.TemporaryDirectory(prefix="with space ") as folder:
        assert_same(read_assessment(save_as(form, Path(folder))), TABLES)


@pytest.mark.parametrize(("mark", "value"), [(",", 1.234), (".", 1234)])
def test_an_ambiguous_number_is_refused_until_the_mark_is_named(tmp_path, mark, value):
    (tmp_path / "s.csv").write_text("year;ssb;recruits\n2001;1,234;5\n2002;20;6\n")
    with pytest.raises(
        InputError, match=r"row 2, column 2: '1,234' is ambiguous.*assessment.decimal"
    ):
        read_assessment(tmp_path / "s.csv")
    assert (
        read_assessment(Assessment(path=str(tmp_path / "s.csv"), decimal=mark)).history.ssb[0]
        == value
    )


def test_mixed_decimal_marks_are_refused(tmp_path):
    (tmp_path / "s.csv").write_text("year;ssb;recruits\n2001;1,25;5\n2002;2.5;6\n")
    with pytest.raises(InputError, match="different decimal marks"):
        read_assessment(tmp_path / "s.csv")


def sound_files():
    blocks = "".join(f"# {name}\n{table.T.to_csv()}\n" for name, table in TABLES.items())
    long = pd.DataFrame({name: table.stack() for name, table in TABLES.items()}).rename_axis(
        ["year", "age"]
    )
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for name, table in TABLES.items():
            table.to_excel(writer, sheet_name=name)
    with tempfile.TemporaryDirectory() as folder:
        Model(seasons=2).write(Path(folder, "Report.sso"))
        report = Path(folder, "Report.sso").read_bytes()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("stock/vpa.csv", blocks)
    r_files = ("workspace.rda", "workspace_ascii.rda", "sam.RData", "asap.rdat")
    return {name: read_bytes(CHECKOUT / "tests/r_files" / name) for name in r_files} | {
        "flstock": read_bytes(CHECKOUT / "tests/r_files/flstock.rds"),
        "synthesis": report,
        "zip": packed.getvalue(),
        "fleets": b"Cod\n101\nAcoustic\n2007 2008\n1 1 0.5 1\n1 2\n2 8 4\n1 6 -1\n",
        "blocks": blocks.encode(),
        "long": long.to_csv().encode(),
        "parquet": long.reset_index().to_parquet(),
        "workbook": book.getvalue(),
        "series": b"year,ssb,recruits\n2001,10,5\n2002,20,7\n2003,40,8\n",
        "parameters": (CHECKOUT / "resources/sardine/parameters.yaml").read_bytes(),
        "lowestoft": b"Natural mortality\n1 5\n2001 2008\n0 3\n2\n0.3 0.3 0.3 0.3\n",
    }


SOUND = sound_files()
JUNK = st.sampled_from(
    [
        b"",
        b",",
        b"\n",
        b'"',
        b"\0",
        b"\xff",
        b"-",
        b"0",
        b"1e99",
        b"1e999",
        b" ",
        b"[",
        b"NA",
        b"9999",
        b";",
    ]
)


def read_as(kind, data):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if is_part := kind in ("lowestoft", "fleets"):
            for table in set(TABLES) - {"M" if kind == "lowestoft" else ""}:
                TABLES[table].to_csv(folder / f"{table}.csv")
        file = folder / {"fleets": "fleet.dat", "series": "series.dat"}.get(kind, "M.dat")
        file.write_bytes(data)
        return read_assessment(folder if is_part else file)


@pytest.mark.parametrize("kind", SOUND)
def test_each_file_is_read_before_it_is_damaged(kind):
    """Or every damaged copy might be refused before its reader saw the damage."""
    assert read_as(kind, SOUND[kind]).history.ssb[-1] > 0


@pytest.mark.parametrize("kind", SOUND)
@settings(max_examples=80)
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 10**6), st.sampled_from([0, 1, 3, 40, 10**6]), JUNK),
        min_size=1,
        max_size=3,
    )
)
def test_damage_gives_our_own_error_or_nothing(kind, edits):
    data = SOUND[kind]
    for place, length, junk in edits:
        place = place * 7919 % (len(data) + 1)
        # One byte in place of another leaves a binary file's later parts where they were.
        data = data[:place] + junk + data[place + (len(junk) if length == 3 else length) :]
    assume(data != SOUND[kind])
    with contextlib.suppress(InputError):
        stock = read_as(kind, data)
        assert not (stock.history.ssb < 0).any()
        assert stock.at_age is None or stock.ages().biology().m.min() >= 0
