import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

import tablegen
from tablegen import TablegenError
from tablegen.cli import main
from tests.support.tables import ROOT, head_loss

PIPE = "length,diameter,elevation\n1000,200,10\n"
BASE = {"head": 60, "elevation": 50, "flow": 30, "roughness": 0.1}
SIZES = "\ndiameter,cost\n150,60\n200,90\n"
PUMP = {"energy price": 0.15, "efficiency": 0.7, "hours per day": 12, "interest": 0.05, "years": 30}


def said(method, file, **settings):
    settings = {name.replace("_", " "): value for name, value in settings.items()}
    return "\n".join(getattr(tablegen, method)(file, settings=BASE | settings).warnings)


@pytest.mark.parametrize("method", ["line", "size", "surge"])
def test_the_examples_warn_of_nothing_but_the_ridge(method):
    warnings = getattr(tablegen, method)(ROOT / "examples" / f"{method}.csv").warnings
    assert [warning for warning in warnings if "Ridge" not in warning] == []


@pytest.mark.parametrize(
    ("options", "centistokes"),
    [
        ({"fluid": "water", "temperature": 50}, 0.553134),
        ({"settings": {"Température": "122 °F"}}, 0.553134),
        ({"fluid": "glycol", "fraction": "30%", "temperature": 0}, 4.11264),
        ({"settings": {"viscosity": "8.4 cP", "density": "0.84 g/cm3"}}, 10),
    ],
)
def test_the_liquid_sets_the_friction(write, options, centistokes):
    study = tablegen.line(write(PIPE), **options | {"settings": BASE | options.get("settings", {})})
    assert study.table["friction"][0] == pytest.approx(head_loss(30, 200, 0.1, centistokes * 1e-6))
    assert study.warnings == []


def test_a_fluid_on_the_command_line_replaces_the_files_liquid(write):
    file = write("setting,value\nviscosity,100 cSt\nhead,60\nflow,30\nroughness,0.1\n" + PIPE)
    arguments = ["line", str(file), "--fluid", "water", "--temperature", "50", "--format", "json"]
    result = json.loads(CliRunner().invoke(main, arguments).stdout)
    assert result["liquid"] == "water at 50 °C"
    assert result["table"][0]["friction"] == pytest.approx(head_loss(30, 200, 0.1, 0.553134e-6))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"fluid": "water"}, 'needs a "temperature"'),
        ({"fluid": "air", "temperature": 20}, "carries a liquid"),
        ({"nu": 1e-6, "viscosity": 2e-6}, "viscosity is given twice"),
        ({"head": "4 bar"}, "its elevation plus 40.79 m"),
        ({"max pressure": "3 l/s"}, "cannot be turned"),
        ({"flow": ""}, "has no value"),
        ({"format version": "inf"}, "must be positive"),
    ],
)
def test_refusals(write, settings, cause):
    with pytest.raises(TablegenError, match=cause):
        tablegen.line(write(PIPE), settings=BASE | settings)


@pytest.mark.parametrize(
    "limit", ["20 mCE", "1.96133 barg", "2.97458 bara", "28.4467 PSIG", "65.617 ft of head"]
)
def test_a_limit_in_any_unit(write, limit):
    assert "past its limit of 20.00 m" in said("line", write(PIPE), max_pressure=limit)


@pytest.mark.parametrize(
    ("heading", "cell", "per_metre"),
    [
        ("cost ($/ft)", "30.48", 100),
        ("cost ($ per LF)", "30.48", 100),
        ("cost (/ft)", "$30.48", 100),
        ("cost (EUR HT/ml)", "100", 100),
        ("cost", "100000 €/km", 100),
    ],
)
def test_a_price_per_any_length(write, heading, cell, per_metre):
    study = tablegen.size(write(f"{PIPE}diameter,{heading}\n200,{cell}\n"), settings=BASE)
    assert study.summary["pipe_cost"] == pytest.approx(1000 * per_metre)


def test_a_pumps_figures_may_carry_units(write):
    file, low = (
        write(PIPE + SIZES.replace("cost", "cost (€/m)")),
        BASE | {"head": 0, "elevation": 0},
    )
    expected = tablegen.size(file, settings=low | PUMP).summary
    for price in ("150 EUR/MWh", "15 c/kWh"):
        worded = {"energy price": price, "hours per day": "12 h", "years": "30 years"}
        assert tablegen.size(file, settings=low | PUMP | worded).summary == pytest.approx(expected)
    with pytest.raises(TablegenError, match="in USD and in EUR"):
        tablegen.size(file, settings=low | PUMP | {"energy price": "0.15 $/kWh"})


def test_a_workbooks_percentages_and_coefficients_keep_their_digits(write):
    rows = [["setting", "value", "unit"], ["efficiency", 0.654], ["interest", 0.0525, "%"]]
    rows += [
        ["length", "elevation", "fittings"],
        [1000, 10, 12.4],
        ["diameter", "cost"],
        [200, 90.4],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, form in {"B2": "0%", "B3": "0%", "C5": "0", "B7": "0"}.items():
        book.active[cell].number_format = form
    book.save(stream := io.BytesIO())
    common = BASE | {"head": 0, "elevation": 0, "energy price": 0.15, "hours per day": 12}
    plain = write("length,elevation,fittings\n1000,10,12.4\ndiameter,cost\n200,90.4\n")
    expected = tablegen.size(plain, settings=common | {"efficiency": 0.654, "interest": 0.0525})
    study = tablegen.size(write(stream.getvalue(), "main.xlsx"), settings=common)
    assert study.summary == pytest.approx(expected.summary)


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ("length,diameter\n1.100,200\n", True),
        ("length,diameter\n900,200.5\n1.100,200.5\n", True),
        ("length,diameter\n1.100,200.5\n", False),
        ("length (km),diameter (in)\n1.100,7.981\n", False),
    ],
)
def test_a_point_is_doubted_only_where_thousands_are_likely(write, text, doubted):
    assert ("is read as" in said("line", write(text))) == doubted


@pytest.mark.parametrize(
    ("method", "settings", "warning"),
    [
        (
            "line",
            {"closure_time": 3, "years": 9},
            'line makes no use here of "closure time", "years"',
        ),
        ("line", {"friction": 0.02}, 'no use here of "roughness"'),
        ("size", {"diameter": 100, "interest": 0.1}, 'no use here of "diameter", "interest"'),
        ("surge", {"celerity": 900, "closure_time": 60, "wall": 5}, 'no use here of "wall"'),
        ("surge", {"modulus": 3000, "closure_time": 60, "wall": 5}, "if it is in MPa"),
        ("line", {"flow": 0}, "nothing flows"),
        ("line", {"max_speed": 0.5}, "0.95 m/s, outside its limits"),
        ("line", {"roughness": 20}, "k/D = 0.10, past the 0.05"),
        ("line", {"roughness": "drawn-steel"}, "mm is taken for"),
        ("line", {"flow": 0.6}, "transitional"),
        ("size", {"flow": 0.5}, "transitional"),
        ("line", {"flow": 0.1, "friction": 0.02}, "is laminar"),
        ("line", {"diameter": 8}, "check the units"),
        ("line", {"density": 0.84}, "for a specific gravity, write 840"),
        ("line", {"density": 840}, 'no "viscosity" is given'),
        ("line", {"viscosity": 1.3}, "if it is in cSt or cP"),
        ("line", {"viscosity": "4 cSt", "max_pressure": "9 bar"}, 'no "density" is given'),
        ("line", {"max_pressure": 48}, "shut off downstream, 1 bears 50.00 m"),
        ("line", {"vapour_pressure": "5 bar"}, "the liquid boils at source"),
        ("line", {"min_pressure": 20}, "at source reaches 9.95 m, past its limit of 20.00 m"),
        ("size", {"min_pressure": 20}, "at source reaches 9.85 m, past its limit of 20.00 m"),
    ],
)
def test_warnings(write, method, settings, warning):
    assert warning in said(method, write(PIPE + SIZES), **settings)


def test_a_residual_pressure_holds_at_the_end_only(write):
    study = tablegen.size(write(PIPE + SIZES), settings=BASE | {"residual pressure": 35})
    assert study.table["pressure"].iloc[-1] == pytest.approx(35)
    assert study.warnings == []


def test_a_pipes_limit_holds_where_it_leaves_a_stronger_one(write):
    file = write("length,diameter,elevation,max pressure\n1000,200,0,100\n500,200,40,30\n")
    assert "at 1 reaches 55.44 m, past its limit of 30.00 m" in said("line", file)


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#NOM?", "#¡VALOR!"])
def test_a_failed_formula_does_not_make_its_pipe_a_comment(write, error):
    with pytest.raises(TablegenError, match=r":3: length: .* is not a number"):
        tablegen.line(write(f"{PIPE}{error},200,10\n"), settings=BASE)


def test_a_node_may_be_numbered_with_a_hash(write):
    pipes = "Tank,#1,100,200\n#1,#2,50,200\n#Tank,X,900,200\n# a remark\n"
    study = tablegen.line(write(f"from,to,length,diameter\n{pipes}"), settings=BASE)
    assert study.table["distance"].tolist() == [100, 150]


def test_a_node_named_like_a_heading_starts_no_table(write):
    study = tablegen.line(write("from,to,length,diameter\nTank,A,1.4 km,8 in\n"), settings=BASE)
    assert study.table[["to", "distance"]].values.tolist() == [["A", 1400]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("length,diameter,fittings (m)\n100,200,12\n", "coefficients k, not amounts in m"),
        ("length,diameter,fittings (psi)\n100,200,2\n", "not amounts in psi"),
        ("length,diameter,fittings (%)\n100,200,10\n", "not amounts in %"),
        ("length,diameter,friction (m/km)\n100,200,5\n", "Darcy's factor, not a loss in m/km"),
        ("length,diameter\n3 x 100,200.5\n", '"x 100" is not a known unit'),
    ],
)
def test_an_amount_of_another_kind_is_not_taken_for_its_number(write, text, cause):
    with pytest.raises(TablegenError, match=cause):
        tablegen.line(write(text), settings=BASE)


@pytest.mark.parametrize("remark", ["K", "k", "-", "ζ", "sum of k"])
def test_the_heading_of_the_fittings_may_name_their_coefficient(write, remark):
    study = tablegen.line(write(f"length,diameter,fittings ({remark})\n1,200,10\n"), settings=BASE)
    assert study.table["fittings"][0] == pytest.approx(10 * 0.95493**2 / 19.62, rel=1e-5)


def test_the_heading_of_the_values_may_give_their_unit(write):
    file = write(f"setting,value (ft)\nhead,1000\nflow,30 l/s\nroughness,0.1 mm\n{PIPE}")
    assert tablegen.line(file).summary["source_head"] == pytest.approx(304.8)


def test_an_efficiency_written_as_a_fraction_of_a_percent_is_refused(write):
    with pytest.raises(TablegenError, match=r"like 70 % or 0\.7"):
        tablegen.size(write(PIPE + SIZES), settings=BASE | PUMP | {"efficiency": "0.7 %"})


def test_a_setting_above_the_first_header_is_not_taken_for_a_title_in_silence(write, recwarn):
    tablegen.line(write(f"Main of 1987\n{PIPE}"), settings=BASE)
    assert not recwarn.list
    with pytest.warns(UserWarning, match='csv:1: "viscosity = 3 cP" stands above the first header'):
        tablegen.line(write(f"viscosity = 3 cP\n{PIPE}"), settings=BASE)
