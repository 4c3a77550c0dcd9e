import shlex

import pytest

import tablegen
from tablegen.cli import main
from tablegen.web.commands import command
from tablegen.web.forms import field_at_fault
from tablegen.web.worker import failure

POINT = {"Q": "30", "DN": "200", "k": "0.1", "J": ""}


@pytest.mark.parametrize(
    ("change", "field"),
    [({"Q": ""}, "Q"), ({"DN": "wide"}, "DN"), ({"k": "gold"}, "k"), ({"J": "4"}, "J")],
)
def test_a_calculation_s_error_goes_beside_its_field(change, field):
    fields = POINT | change
    with pytest.raises(tablegen.TablegenError) as error:
        tablegen.calc("water-head-loss", settings={n: text for n, text in fields.items() if text})
    assert field_at_fault(str(error.value), fields) == field


@pytest.mark.parametrize(
    ("field", "text"),
    [("flows", "3 kg"), ("roughness", "-1"), ("speeds", "1"), ("flow_unit", "kg"), ("fluid", "x")],
)
def test_a_booklet_s_error_goes_beside_its_field(tmp_path, field, text):
    with pytest.raises(tablegen.TablegenError) as error:
        tablegen.build(tmp_path, table="water-head-loss", **{field: text})
    assert field_at_fault(str(error.value), {"title": "Mine", field: text}) == field


def test_a_command_reads_back_as_its_options():
    options = {"diameters": ["50,5"], "flows": ["1,5", "2"], "title": "Ann's; $HOME", "lang": "fr"}
    _, _, *words = shlex.split(command("build", options=options))
    parsed = main.commands["build"].make_context("build", words).params
    assert {name: parsed[name] for name in options} == options


@pytest.mark.parametrize(
    ("values", "french"),
    [
        ({"Q": "3 kg"}, "Q : kg ne se convertit pas en l/s"),
        ({"fluid": "eau", "temperature": -5}, "eau à −5 °C : le fluide gèle"),
        ({"fluid": "eaux", "temperature": 5}, "il n'y a pas de fluide « eaux ». Vouliez-vous"),
    ],
)
def test_an_error_and_its_parts_have_their_french(values, french):
    with pytest.raises(tablegen.TablegenError) as error:
        tablegen.calc("water-head-loss", **{"Q": 30, "DN": 200, "k": 0.1} | values)
    assert " ".join(failure(str(error.value), "fr")["error"].split()).startswith(french)
