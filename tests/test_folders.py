"""Folders as they lie on a working group's disk, and tables whose ages differ."""

import shutil
import zipfile
from argparse import Namespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment
from fishref.commands import init
from fishref.readers.options import Assessment
from fishref.steps.checksums import raw_checksums
from tests.tables import YEARS, assert_same, make_tables, save

LOWESTOFT = {"naa": "N", "faa": "F", "M": "NM", "waa": "SW", "maa": "MO", "caa": "CN"}


@pytest.fixture
def tables():
    return make_tables()


def read(path, **options):
    return read_assessment(Assessment(path=str(path), **options))


def said(stock, level=None):
    return " ".join(note.text for note in stock.notes if level in (None, note.level))


def ssb_of(tables):
    return (tables["naa"] * tables["waa"] * tables["maa"]).sum(axis=1)


def lowestoft(path, values, code=99, layout=1, title="Cod"):
    body = "\n".join(" ".join(map(str, row)) for row in np.asarray(values))
    path.write_text(f"{title}\n1 {code}\n2001 2008\n0 3\n{layout}\n{body}\n")


def doubled(tables):
    return tables | {"naa": 2 * tables["naa"], "caa": 2 * tables["caa"]}


@pytest.mark.parametrize("pattern", ["her.27 Assessment-{}.txt", "PLE4{}.DAT", "{}_2019.dat"])
def test_a_stocks_name_in_every_file_name_and_output_beside_them(tmp_path, tables, pattern):
    for name, short in LOWESTOFT.items():
        lowestoft(tmp_path / pattern.format(short), tables[name])
    catch = (tables["caa"] * tables["waa"]).sum(axis=1).to_frame()
    lowestoft(tmp_path / pattern.format("CATON"), catch, layout=5)
    lowestoft(tmp_path / "oldest.dat", [[0.4]] * 8, layout=5, title="Fishing mortality, oldest age")
    printout = (
        f"{name}\n{9 * tables['faa'].T.iloc[:, :5]}\n" for name in ("FISHING MORTALITY", "WECA")
    )
    (tmp_path / "ica.out").write_text("".join(printout))
    (tmp_path / "options.csv").write_text("Year,SSB,Yield\n2009,5,6\n,,\nsoon,7,8\n")
    (tmp_path / "notes.pdf").write_bytes(b"%PDF\0")
    (tmp_path / "fleet.dat").write_text(
        "Cod\n101\nAcoustic\n2007 2008\n1 1 0.5 1\n1 2\n2 8 4\n1 6 -1\n"
    )
    stock = read(tmp_path)
    assert_same(stock, tables)
    assert_allclose(stock.history.catch, catch[0])
    assert all(
        name in said(stock) for name in ("ica.out", "options.csv", "notes.pdf", "oldest.dat")
    )
    assert "within 0.00% of the file's own total" in said(stock)
    assert said(stock, "warning") == ""
    assert stock.tuning.indices[0].values == ((4, 2), (6, None))


def test_a_type_code_is_the_last_resort(tmp_path, tables):
    save(tables, tmp_path)
    lowestoft(tmp_path / "x8.dat", [[0.5]], code=8, layout=3)
    lowestoft(tmp_path / "x5.dat", [[9]], code=5, layout=3)
    stock = read(tmp_path)
    assert_allclose(stock.history.ssb, ssb_of(tables) * np.exp(-0.175))
    assert "x8.dat is taken for M before spawning" in said(stock, "warning")


def test_two_stocks_in_a_folder_or_in_two(tmp_path, tables):
    for stock, own in {"cod": tables, "ling": doubled(tables)}.items():
        save({f"{stock}_{name}": table for name, table in own.items()}, tmp_path / "one")
        (tmp_path / "two").mkdir(exist_ok=True)
        save(own, tmp_path / "two" / stock)
    for folder in (tmp_path / "one", tmp_path / "two"):
        with pytest.raises(InputError, match=r"cod, ling.*stock_id"):
            read(folder)
        assert_same(stock := read(folder, stock_id="ling"), doubled(tables))
        assert ("other assessments: cod" in said(stock), said(stock, "warning")) == (True, "")


@pytest.fixture
def taf(tmp_path, tables):
    folder = tmp_path / "taf"
    folder.mkdir()
    shares = tables["caa"].div(tables["caa"].sum(axis=1), axis=0)
    inputs = {"natmort": tables["M"], "wstock": tables["waa"], "maturity": tables["maa"]}
    save(inputs | {"catage": shares, "survey_catage": 0 * shares}, folder / "data")
    ssb = ssb_of(tables | {"naa": tables["naa"] * np.exp(-0.25 * (tables["faa"] + 0.35))})
    outputs = {"natage": tables["naa"], "fatage": tables["faa"], "summary": ssb.to_frame("SSB")}
    save(outputs, folder / "output")
    save({"natage": tables["naa"].round()}, folder / "report")
    save(doubled(tables), folder / "retro")
    (folder / "model.R").write_text("fit <- 1\n")
    return folder


def test_taf_as_a_folder_a_zip_and_a_new_project(taf, tables, tmp_path):
    packed = shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "taf")
    with zipfile.ZipFile(packed, "a") as archive:
        archive.writestr("__MACOSX/taf/output/._natage.csv", b"\0\5")
    init.main(Namespace(assessment=taf, folder=taf / "project", name="cod"))
    copy = taf / "project/resources/cod"
    assert {path.name for path in copy.iterdir()} == {
        "data",
        "output",
        "report",
        "retro",
        "model.R",
    }
    for source in (taf, packed, copy):
        stock = read(source, catch_equation="pope")
        assert_allclose(stock.history.ssb, pd.read_csv(taf / "output/summary.csv").SSB)
        assert_allclose(stock.at_age.catch.reshape(8, 4), tables["caa"], rtol=1e-6)
        assert "with 0.250 of F and 0.250 of M" in said(stock, "warning")
        assert all(
            name in said(stock) for name in ("survey_catage.csv", "retro/naa.csv", "model.R")
        )


def test_a_change_in_a_subfolder_makes_results_stale_but_a_projects_results_do_not(taf):
    (taf / "config/stocks").mkdir(parents=True)
    before = raw_checksums(str(taf))
    (taf / "results").mkdir()
    (taf / "results/index.html").touch()
    assert raw_checksums(str(taf)) == before
    (taf / "output/fatage.csv").write_text("")
    assert raw_checksums(str(taf)) != before


def test_a_damaged_table_is_not_passed_over_for_a_lesser_one(tmp_path, tables):
    save(tables | {"run2_faa": tables["faa"] / 2}, tmp_path)
    assert_same(read(tmp_path), tables)
    (tmp_path / "faa.csv").write_text("year,0,1\n2001,0.1,0.2\n20O2,0.1,0.2\n")
    with pytest.raises(InputError, match=r"faa\.csv, row 3"):
        read(tmp_path)


@pytest.mark.parametrize(
    "mix",
    [
        lambda text: text.replace(",", ",\t"),
        lambda text: text.replace(",", "\t;"),
        lambda text: text[: text.index("2006")] + text[text.index("2006") :].replace(",", "\t", 4),
    ],
)
def test_mixed_separators(tmp_path, tables, mix):
    for path in save(tables, tmp_path).iterdir():
        path.write_text(mix(path.read_text()))
    assert_same(read(tmp_path), tables)


def test_m_that_starts_late_and_f_that_ends_early(tmp_path, tables):
    whole = read(save(tables, tmp_path))
    f = tables["faa"].iloc[:, :3].rename(columns={2: "2+"})
    stock = read(save({"M": tables["M"].iloc[:, 1:], "faa": f}, tmp_path))
    assert_allclose(stock.at_age.m, whole.at_age.m, atol=1e-6)
    assert_allclose(stock.at_age.f[..., 3], whole.at_age.f[..., 2])
    assert "The cohorts give it" in said(stock, "note")


def test_weights_may_start_late_where_that_hardly_moves_ssb(tmp_path, tables):
    tables["maa"][0] = 0.001
    stock = read(save(tables | {"waa": tables["waa"].iloc[:, 1:]}, tmp_path))
    assert_allclose(stock.history.ssb, ssb_of(tables), rtol=1e-3)


def test_weights_past_the_plus_group_are_settled_only_by_the_files_own_ssb(tmp_path, tables):
    longer = tables["waa"].copy()
    longer[4] = 2 * longer[3]
    with pytest.raises(InputError, match="ambiguous"):
        read(save(tables | {"waa": longer}, tmp_path))
    stock = read(save({"SSB": ssb_of(tables).to_frame("SSB")}, tmp_path))
    assert_same(stock, tables)
    assert "`first_age` was taken" in said(stock, "warning")


def test_a_plus_group_that_follows_neither_way_is_one(tmp_path):
    tables = make_tables(plus_group=False)
    tables["naa"][3] *= np.resize([1.6, 0.7], 8)
    assert read(save(tables, tmp_path)).at_age.plus_group


def test_unused_years_blocks_and_sheets_are_listed(tmp_path, tables):
    longer = pd.concat([tables["M"], tables["M"].tail(1).set_axis([2009])])
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for name, table in (tables | {"M": longer, "cpue": tables["naa"]}).items():
            table.to_excel(book, sheet_name=name)
    notes = said(read(tmp_path / "book.xlsx", years=(2002, YEARS[-1])))
    assert all(part in notes for part in ("book.xlsx: cpue", "also has 2009", "2001 is left out"))
    blocks = "".join(f"# {name}\n{t.T.to_csv()}" for name, t in (tables | {"z": longer}).items())
    (tmp_path / "vpa.csv").write_text(blocks + "# Current F\n0.5\n")
    assert "vpa.csv: z; vpa.csv: Current F" in said(read(tmp_path / "vpa.csv"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("# MULTIFAN-CL Viewer\n# Number of time periods\n 272\n", "MULTIFAN-CL"),
        ("CASAL (C++ algorithmic stock assessment laboratory)\nCall: casal -e\n", "CASAL"),
        ("ASPIC -- A Surplus-Production Model Including Covariates\n", "a production model"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, text, name):
    (tmp_path / "output.rep").write_text(text)
    with pytest.raises(InputError, match=f"comes from {name}.*(Export|export)"):
        read(tmp_path)
