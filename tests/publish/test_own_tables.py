"""What a user's own definitions and choices may hold, and the built-in ones do not."""

import re

import numpy as np
import pypdfium2
import pytest

import tablegen

CHARTED = """axes.x.values = [1, 2, 3]
    quantities.y.formula = "x ^ {}"
    charts = [{{ title = "Growth", x = "x", y = ["y"] }}]"""


@pytest.mark.parametrize(
    ("own", "built_in"),
    [
        (["a_b", "a-b"], []),
        (["вода", "масло"], []),
        (["Fitting_loss", "bernoulli"], ["fitting-loss"]),
        (["bar", "contents"], []),
    ],
)
def test_tables_whose_names_are_spelt_alike_keep_their_own_charts(write, tmp_path, own, built_in):
    tables = [write(CHARTED.format(power), f"{name}.toml") for power, name in enumerate(own, 1)]
    tablegen.build(out := tmp_path / "out", table=[*tables, *built_in])
    charts = re.findall(r"charts/\S+-chart-1\.pdf", (out / "booklet.tex").read_text("utf-8"))
    assert len({(out / chart).read_bytes() for chart in charts}) == 2
    ids = re.findall(r' id="([^"]+)"', (out / "booklet.html").read_text("utf-8"))
    assert len(ids) == len(set(ids))


def test_a_pipe_with_no_name_among_named_ones(write, tmp_path):
    definition = """pipes = { flow = "Q", diameter = "D", loss = "J" }
        axes.Q.values = [6]
        axes.D = { values = [2, 3], names = [{ key = "small", value = 2 }] }
        quantities.J = { formula = "Q / D", decimals = 0 }"""
    tablegen.export(write(definition, "law.toml"), tmp_path / "law.csv")
    assert (tmp_path / "law.csv").read_text().split() == ["Q,D,J,name", "6,2,3,small", "6,3,2,"]


def test_the_sine_of_half_a_turn_is_zero_in_the_csv_too(write, tmp_path):
    definition = """axes.a = { unit = "deg", values = [30, 180] }
        quantities.y = { formula = "sin(a)", decimals = 3 }"""
    tablegen.export(write(definition, "sine.toml"), tmp_path / "sine.csv")
    assert (tmp_path / "sine.csv").read_text().splitlines()[1:] == ["30,0.500", "180,0.000"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_pressure_taken_from_an_array_is_kept_in_the_booklet_file(tmp_path):
    tablegen.build(tmp_path, table="gas-end-pressure", diameters=50, pressure=np.int64(3))
    assert "pressure = 3.0" in (tmp_path / "booklet.toml").read_text()


def equation_in_the_pdf(write, folder, latex, **options):
    """Its signs, each with the height of its middle."""
    definition = f"equations = ['{latex}']\naxes.x.values = [1]\nquantities.y.formula = 'x'"
    tablegen.build(folder, table=write(definition, "law.toml"), **options)
    page = pypdfium2.PdfDocument(folder / "booklet.pdf")[1].get_textpage()
    signs = (page.get_text_range(at, 1) for at in range(page.count_chars()))
    return {sign: sum(page.get_charbox(at)[1::2]) / 2 for at, sign in enumerate(signs)}


@pytest.mark.parametrize("latex", [r"\frac{4}{b}(7 + 8)", r"\frac{4}{5}7 + 8"])
def test_what_follows_a_fraction_stays_out_of_its_divisor(write, tmp_path, latex):
    heights = equation_in_the_pdf(write, tmp_path, f"9 = {latex}")
    assert heights["7"] == pytest.approx(heights["9"], abs=1)


@pytest.mark.parametrize("lang", ["en", "fr"])
@pytest.mark.parametrize("latex", [r"4{,}5", r"\frac{4,5}{6}", r"\sqrt{4,5}, \quad 6"])
def test_an_equation_may_hold_a_comma(write, tmp_path, latex, lang):
    signs = equation_in_the_pdf(write, tmp_path, latex, lang=lang).keys()
    assert signs >= set("4,5") and "{" not in signs


@pytest.mark.parametrize("latex", ["a_1_2", "", r"\sqrt", r"\left( a \right"])
def test_an_equation_that_cannot_be_typeset_is_named(write, tmp_path, latex):
    with pytest.raises(tablegen.TablegenError, match=re.escape(f'the equation "{latex}"')):
        equation_in_the_pdf(write, tmp_path / "out", latex)
    assert not (tmp_path / "out").exists()
