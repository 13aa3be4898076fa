"""Each format, each real irregularity and each check, on a tiny assessment."""

import gzip
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import rdata
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment, size_limits
from fishref.readers.formats.states import read_states
from fishref.readers.options import Assessment, Units
from fishref.steps import storage
from fishref.tables.parquet import write_parquet
from tests.tables import YEARS, assert_same, make_tables, save
from validation.reference import CHECKOUT

TITLES = {
    "caa": "catch at age", "maa": "maturity at age", "waa": "weight at age for biomass calculation",
    "M": "M at age", "faa": "fishing mortality at age", "naa": "numbers at age",
}  # fmt: skip
SLOTS = {
    "naa": "stock.n",
    "faa": "harvest",
    "M": "m",
    "waa": "stock.wt",
    "maa": "mat",
    "caa": "catch.n",
}


@pytest.fixture
def tables():
    return make_tables()


def read(path, **options):
    return read_assessment(Assessment(path=str(path), **options))


def said(stock, level="warning"):
    return " ".join(note.text for note in stock.notes if note.level == level)


@pytest.mark.parametrize("equation", ["pope", "baranov"])
@pytest.mark.parametrize("plus_group", [True, False])
def test_the_equation_and_plus_group_are_detected(tmp_path, equation, plus_group):
    stock = read(save(make_tables(equation, plus_group, first_age=2), tmp_path))
    assert (stock.at_age.catch_equation, stock.at_age.plus_group, stock.recruitment_age) == (
        equation,
        plus_group,
        2,
    )
    assert_allclose(stock.history.parent_ssb(2)[2:], stock.history.ssb[:-2])
    assert said(stock) == ""
    assert read(tmp_path, plus_group=not plus_group).at_age.plus_group is not plus_group


def test_frasyr_csv_with_other_blocks_and_its_own_ssb(tmp_path, tables):
    blocks = [f"# {TITLES[name]}\n{table.T.to_csv()}" for name, table in tables.items()]
    ssb = (tables["naa"] * tables["waa"] * tables["maa"]).sum(axis=1).to_frame("Spawning biomass")
    blocks += [
        "# Current F\n0.5\n0.6\n",
        f"# weight at age for catch calculation\n{(tables['waa'].T * 1.5).to_csv()}",
        f"# total and spawning biomass\n{ssb.T.to_csv()}",
        f"# future numbers at age\n{(tables['naa'].T * 9).to_csv()}",
    ]
    (tmp_path / "vpa.csv").write_text("# frasyr outputs\n" + "\n".join(blocks))
    stock = read(tmp_path / "vpa.csv")
    assert_same(stock, tables)
    assert_allclose(stock.history.catch, 1.5 * (tables["caa"] * tables["waa"]).sum(axis=1))
    assert stock.format == "frasyr_csv"
    assert "SSB agrees" in said(stock, "note")


@pytest.mark.parametrize("layout", ["sheets", "stacked", "side by side"])
def test_workbooks(tmp_path, tables, layout):
    with pd.ExcelWriter(tmp_path / "book.xlsx", "openpyxl") as book:
        for index, (name, table) in enumerate(tables.items()):
            if layout == "sheets":
                table.T.to_excel(book, sheet_name=name, startrow=2, startcol=1)
                continue
            row, column = (12 * index + 1, 0) if layout == "stacked" else (1, 6 * index)
            table.to_excel(book, sheet_name="VPA", startrow=row, startcol=column)
            book.sheets["VPA"].cell(row, column + 1, f"Table {index + 1}. {TITLES[name]}")
    assert_same(read((tmp_path / "book.xlsx").rename(tmp_path / "no extension")), tables)


def test_lowestoft_layouts_without_trusting_the_type_code(tmp_path):
    tables = make_tables(first_age=1)

    def write(name, title, layout, rows):
        body = "\n".join(" ".join(map(str, row)) for row in rows)
        (tmp_path / name).write_text(f"{title}\n1 99\n2001 2008\n1 4\n{layout}\n{body}\n")

    for file, name, title in (
        ("naa", "x1.dat", "Stock Numbers"),
        ("faa", "F.TXT", "run 3"),
        ("caa", "cn.dat", ""),
        ("waa", "west.txt", "kg"),
    ):
        write(name, title or "Cod", 1, tables[file].to_numpy())
    write("matprop.txt", "Mature", 2, [[0, 0.5, 1, 1]])
    write("natmor.txt", "M", 3, [[0.35]])
    write("fprop.txt", "F before", 5, [[year / 10] for year in range(8)])
    write("caton.txt", "Landings (tonnes)", 5, [[1]] * 8)
    stock = read(tmp_path)
    assert_same(stock, tables)
    deaths = tables["faa"].mul(np.arange(8) / 10, axis=0)
    assert_allclose(
        stock.history.ssb,
        (tables["naa"] * np.exp(-deaths) * tables["waa"] * tables["maa"]).sum(axis=1),
    )
    write("west.txt", "kg", 1, tables["waa"].to_numpy()[:-1])
    with pytest.raises(InputError, match=r"west.txt, row 12.*needs 32 values"):
        read(tmp_path)


@pytest.mark.parametrize("form", ["flr", "columns", "parquet"])
def test_long_tables(tmp_path, tables, form):
    wide = pd.DataFrame({SLOTS[name]: t.stack() for name, t in tables.items()}).rename_axis(
        ["year", "age"]
    )
    long = (
        wide.reset_index()
        .melt(["year", "age"], var_name="slot", value_name="data")
        .assign(unit="unique", iter=1)
    )
    path = tmp_path / "stock.dat"
    if form == "flr":
        totals = pd.DataFrame({"slot": "catch", "age": "all", "year": YEARS, "data": 5.0})
        pd.concat([totals, long]).to_csv(path)
    elif form == "columns":
        wide.sample(frac=1, random_state=1).to_csv(path)
    else:
        long.to_parquet(path)
    assert_same(read(path), tables)
    pd.concat([long, long.assign(iter=2)]).to_csv(path)
    with pytest.raises(InputError, match="appears twice"):
        read(path)


@pytest.mark.parametrize("kind", ["rds", "rda"])
def test_r_files(tmp_path, tables, kind):
    frames = {name: table.T.rename(index=str, columns=str) for name, table in tables.items()}
    for frame in frames.values():
        frame.index, frame.columns = frame.index.astype(object), frame.columns.astype(object)
    data = {name: frames[name] for name in ("caa", "waa", "maa", "M")}
    result = {
        "naa": frames["naa"],
        "faa": frames["faa"],
        "ssb.coef": 0.5,
        "input": {"dat": data, "Pope": True},
    }
    path = tmp_path / "result"
    rdata.write_rds(path, result) if kind == "rds" else rdata.write_rda(
        path, {"base": result | {"ssb.coef": 0.0}, "new": result}
    )
    if kind == "rda":
        with pytest.raises(InputError, match=r"base, new.*stock_id"):
            read(path)
    stock = read(path, stock_id="new" if kind == "rda" else None)
    assert_same(stock, tables)
    assert np.all(stock.at_age.m_before_spawning == 0.5)


@pytest.mark.parametrize(
    "words", [(0x403, 253, 254, 254), (4, 0, 253, 254, 254, 254)], ids=["function", "environment"]
)
def test_r_functions_and_environments_get_the_export_advice(tmp_path, words):
    header = (2, 0x30600, 0x20300)
    (tmp_path / "x.rds").write_bytes(b"X\n" + np.array(header + words, ">i4").tobytes())
    with pytest.raises(InputError, match=r"out\.vpa"):
        read(tmp_path / "x.rds")


@pytest.mark.parametrize(
    "text",
    [
        "year,ssb,recruits\n2001,10,5\n2002,20,NA\n2004,40,8\n",
        "Cod\n\nRecruitment (thousands);Year;SSB (t)\n8;2004;40,0\n;2002;20\n5;2001;10\n",
        ",2001,2002,2004\nSSB,10,20,40\nR,5,,8\n",
        '"year" "SSB" "R"\n"1" 2001 10 5\n"2" 2002 20 NA\n"3" 2004 40 8\n',
        "年,親魚量(トン),加入尾数\n2001年,10,5\n2002年,20,-\n2004年,40,8\n",
    ],
)
def test_series(tmp_path, text):
    (tmp_path / "s.csv").write_text(text, encoding="utf-8")
    stock = read(tmp_path / "s.csv")
    assert_allclose(
        [stock.history.ssb, stock.history.recruits], [[10, 20, np.nan, 40], [5, np.nan, np.nan, 8]]
    )
    assert stock.at_age is None
    assert "2002-2003" in said(stock)


def test_a_series_states_its_recruitment_age_and_unit(tmp_path):
    (tmp_path / "s.csv").write_text("year,ssb,Recruits (age 2)\n2001,10,5\n2002,20,6\n")
    assert read(tmp_path / "s.csv").recruitment_age == 2
    assert read(tmp_path / "s.csv", recruitment_age=0).recruitment_age == 0
    assert read_assessment(tmp_path / "s.csv", Units(biomass="kt")).history.ssb.tolist() == [
        1e4,
        2e4,
    ]


def test_ram_tables_by_stock_id(tmp_path):
    (tmp_path / "ssb_dat.csv").write_text("year,COD,PILCH\n1999,1,NA\n2000,2,30\n2001,3,40\n")
    (tmp_path / "rec_dat.csv").write_text("year,PILCH,COD\n2000,7,1\n2001,8,1\n")
    history = read(tmp_path, stock_id="pilch").history
    assert_allclose(
        [history.years, history.ssb, history.recruits], [[2000, 2001], [30, 40], [7, 8]]
    )
    with pytest.raises(InputError, match="Did you mean `PILCH`"):
        read(tmp_path, stock_id="PILHC")
    with pytest.raises(InputError, match=r"Name one with `assessment\.stock_id`"):
        read(tmp_path)


def test_published_parameters(tmp_path):
    original = CHECKOUT / "resources" / "sardine" / "parameters.yaml"
    start = read(original).start()
    assert (start.year, start.past_ssb, start.last_catch, start.recruits) == (
        2019,
        (251000,),
        71000,
        None,
    )
    for old, new, message in [
        ("16, 43,", "43,", "weight.*5 ages"),
        ("first_age: 0", "first_age: 2", "from 2017 on"),
    ]:
        (tmp_path / "p.yaml").write_text(original.read_text().replace(old, new))
        with pytest.raises(InputError, match=message):
            read(tmp_path / "p.yaml")


@pytest.mark.parametrize("blank", [0.0, np.nan])
def test_a_forecast_year_is_left_out(tmp_path, tables, blank):
    longer = {name: table.copy() for name, table in tables.items()}
    for name, table in longer.items():
        table.loc[2009] = blank if name in ("faa", "caa") else table.loc[2008]
    stock = read(save(longer, tmp_path))
    assert_same(stock, tables)
    assert "2009 has no F" in said(stock, "note")


def test_tables_that_differ_in_first_age_and_last_year(tmp_path, tables):
    cut = tables | {"waa": tables["waa"].iloc[:, 1:], "caa": tables["caa"].iloc[:-1]}
    stock = read(save(cut, tmp_path))
    assert_allclose(stock.history.ssb, (tables["naa"] * tables["waa"] * tables["maa"]).sum(axis=1))
    assert_allclose(stock.at_age.catch[-1].ravel(), tables["caa"].iloc[-1], rtol=1e-6)
    with pytest.raises(InputError, match=r"waa.csv .*age 1.*mature"):
        read(save({"waa": tables["waa"].iloc[:, 2:]}, tmp_path))


@pytest.mark.parametrize(("blank_years", "ages"), [(YEARS[:3], 4), (YEARS[-3:], 3)])
def test_a_plus_group_that_changed(tmp_path, tables, blank_years, ages):
    for table in tables.values():
        table.loc[blank_years, 3] = np.nan
    tables["maa"][2] = 0.8
    stock = read(save(tables, tmp_path))
    assert stock.start().numbers.shape == (1, ages)
    assert_allclose(stock.history.ssb, (tables["naa"] * tables["waa"] * tables["maa"]).sum(axis=1))
    assert_allclose(stock.history.catch, (tables["caa"] * tables["waa"]).sum(axis=1))
    assert_allclose(stock.ages().biology().f.ravel(), tables["faa"].iloc[-3:, :ages].mean())


@pytest.mark.parametrize(
    ("change", "level", "message"),
    [
        (lambda t: {"caa": t["caa"] * 1000}, "warning", "catch at age is about 1000 times"),
        (lambda t: {"caa": t["caa"] * 2}, "warning", "catch differs from the catch equation"),
        (lambda t: {"wcatch": t["waa"] / 1000}, "warning", "about 0.001 times the stock weights"),
        (lambda t: {"waa": t["waa"].mul([1] * 7 + [1000], axis=0)}, "warning", "jumps .* in 2008"),
        (lambda t: {"naa": t["naa"] * [1, 1.1, 0.9, 1]}, "note", "state-space"),
        (
            lambda t: {"SSB": (t["naa"] * t["waa"]).sum(axis=1).to_frame("SSB")},
            "warning",
            "SSB differs",
        ),
    ],
)
def test_checks(tmp_path, tables, change, level, message):
    assert pd.Series([said(read(save(tables | change(tables), tmp_path)), level)]).str.contains(
        message
    )[0]


def test_units_that_make_whales_are_doubted(tmp_path, tables):
    save(tables, tmp_path)
    assert "unit slip" in said(read_assessment(tmp_path, Units(numbers="thousand", weight="kg")))
    assert said(read_assessment(tmp_path, Units(numbers="thousand", weight="g"))) == ""


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("M", "2003,0.35,0.35", "2003,0.35,-0.35", r"M.csv, row 4, column 3: .*negative"),
        ("M", "2003,0.35,0.35", "2003,0.35,", r"M.csv, row 4, column 3 .*gap"),
        ("M", "2003,0.35,0.35", "2003,0.35,O.35", r"row 4, column 3: 'O.35' is not a number"),
        ("M", "2003,0.35,0.35", "2003,0,35,0.35", r"M.csv, row 1, column 6"),
        ("M", "2003,", "2002,", r"M.csv, row 4, column 1: The year 2002 appears twice"),
        ("M", "2003,", "2OO3,", r"M.csv, row 4, column 1: '2OO3' is not a year"),
        ("M", "2003,0.35,0.35,0.35,0.35\n", "", r"M.csv, row 4, column 1: .*year 2003 is missing"),
        ("M", "year,0,1,2,3", "year,0,1,3,4", r"M.csv, row 1, column 4: .*age 2 is missing"),
        ("M", "year,0,1,2,3", "year,0,1,1,2", r"M.csv, row 1, column 4: The age 1 appears twice"),
        ("M", "year,0,1,2,3\n", "", r"M.csv: .*no table was found.*Give it a header"),
        ("maa", "2002,0.0,0.5", "2002,0.0,50", r"maa.csv, row 3, column 3 .*above 1"),
    ],
)
def test_bad_values_are_refused_with_file_row_and_column(tmp_path, tables, file, old, new, message):
    path = save(tables, tmp_path) / f"{file}.csv"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read(tmp_path)


def test_missing_and_rival_tables_are_named(tmp_path, tables):
    save(
        {"stock_naa": tables["naa"], "naa_cv": tables["naa"] / 9}
        | {k: v for k, v in tables.items() if k != "naa"},
        tmp_path,
    )
    (tmp_path / "photo.png").write_bytes(b"\x89PNG\0\0\1")
    assert_same(read(tmp_path), tables)
    with pytest.raises(InputError, match="both look like numbers at age"):
        read(save({"other_naa": tables["naa"] + 1}, tmp_path))
    (tmp_path / "other_naa.csv").unlink()
    (tmp_path / "faa.csv").unlink()
    with pytest.raises(InputError, match="No table was found for F at age"):
        read(tmp_path)


def test_size_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "UNPACKED_BYTES", 10_000)
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"0" * 20_000))
    with zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("sheet.xml", "0" * 20_000)
    with (tmp_path / "c.csv").open("wb") as sparse:
        sparse.truncate(size_limits.FILE_BYTES + 1)
    pd.DataFrame(1.0, YEARS, range(300)).to_csv(tmp_path / "naa.csv")
    # The bare word "limit" would be found in the folder's name, which every message starts with.
    for name in ("a.gz", "b.xlsx", "c.csv", "naa.csv"):
        with pytest.raises(InputError, match=r"than the limit of \d"):
            read(tmp_path / name)


def test_a_stock_survives_parquet(tmp_path, tables):
    for source in (save(tables, tmp_path / "t"), CHECKOUT / "resources/sardine/parameters.yaml"):
        stock = read(source)
        storage.write_stock(stock, tmp_path / "stock.parquet")
        again = storage.read_stock(tmp_path / "stock.parquet")
        np.testing.assert_equal(vars(again.at_age), vars(stock.at_age))
        np.testing.assert_equal(vars(again.history), vars(stock.history))
        assert again.notes == stock.notes


def test_a_newer_format_version_is_refused(tmp_path):
    write_parquet(pa.table({"x": [1]}), tmp_path / "t.parquet", {b"fishref_format_version": b"2"})
    with pytest.raises(InputError, match="format version 2"):
        storage.read_table(tmp_path / "t.parquet")


def _rewrite(path, row, text):
    lines = path.read_text().splitlines()
    lines[row] = text(lines[row])
    path.write_text("\n".join(lines))


@pytest.mark.parametrize("name", ["naa", "maa"])
@pytest.mark.parametrize("row", [1, 4])
def test_a_mistyped_year_is_named_even_in_the_first_row(tmp_path, tables, name, row):
    _rewrite(save(tables, tmp_path) / f"{name}.csv", row, lambda line: "2OO" + line[3:])
    with pytest.raises(InputError, match=f"{name}.csv, row {row + 1}, column 1.*not a year"):
        read(tmp_path)


@pytest.mark.parametrize("label", ["", "about 0"])
def test_a_mistyped_first_age_is_named(tmp_path, tables, label):
    _rewrite(save(tables, tmp_path) / "naa.csv", 0, lambda line: line.replace("0", label))
    with pytest.raises(InputError, match=r"naa.csv, row 1, column 2.*an age"):
        read(tmp_path)


def test_a_row_of_units_and_labels_in_exponent_form(tmp_path, tables):
    _rewrite(save(tables, tmp_path) / "waa.csv", 0, lambda line: line + "\n,g,g,g,g")
    tables["naa"].rename(index="{:.3E}".format, columns="{:.2E}".format).to_csv(
        tmp_path / "naa.csv"
    )
    assert_same(read(tmp_path), tables)


def test_a_long_table_with_units_and_a_total(tmp_path, tables):
    long = pd.DataFrame({name: table.stack() for name, table in tables.items()})
    header, *rows = long.to_csv(index_label=["year", "age"]).splitlines()
    lines = [header, "(yr),(yr),n,-,-,g,n,-", *rows, "Total,,1,2,3,4,5,6"]
    (tmp_path / "long.csv").write_text("\n".join(lines))
    assert_same(read(tmp_path / "long.csv"), tables)


def test_starting_states_in_any_column_order_with_remarks_and_a_mean(tmp_path):
    path = tmp_path / "states.csv"
    path.write_text("run,age2,age1,age2,age1\n1,20,10,21,11\n2,40,30,41,31\nMean,30,20,31,21\nBy A")
    assert read_states(path, [1, 2], 2).tolist() == [[[10, 20], [11, 21]], [[30, 40], [31, 41]]]


def test_a_series_without_recruits_is_told_so(tmp_path):
    (tmp_path / "series.csv").write_text("year,ssb,young\n2001,5,7\n2002,6,8\n")
    with pytest.raises(InputError, match="no column of recruits"):
        read(tmp_path / "series.csv")


def test_a_spreadsheet_error_at_the_start_of_a_row_is_no_comment(tmp_path, tables):
    _rewrite(save(tables, tmp_path / "a") / "naa.csv", -1, lambda line: "#REF!" + line[4:])
    (tmp_path / "series.csv").write_text("year,ssb,recruits\n2001,5,7\n#REF!,6,8\n")
    (tmp_path / "states.csv").write_text("age1,age2\n1,2\n#DIV/0!,4\n")
    for name in ("a", "series.csv"):
        with pytest.raises(InputError, match="'#REF!' is not a year"):
            read(tmp_path / name)
    with pytest.raises(InputError, match="row 3, column 1"):
        read_states(tmp_path / "states.csv", [1, 2], 1)
