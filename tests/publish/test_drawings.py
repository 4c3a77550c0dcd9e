import re
from xml.etree import ElementTree

import pypdfium2
import pytest

from tablegen.publish.drawings import catalog
from tablegen.publish.drawings.canvas import Canvas, Label, Pen
from tablegen.publish.drawings.diagrams import bergeron_points
from tablegen.publish.drawings.geometry import Box
from tablegen.publish.drawings.lettering import line_of, marked
from tablegen.publish.drawings.sketch import FLOW
from tablegen.tables.catalog import catalog as tables
from tests.support.drawings import collisions

TABLES = {table.name: table for table in tables()}


def labels(name):
    return {label.text.reads: label.box for label in catalog.sketch(name, "en").labels}


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", catalog.DRAWINGS)
def test_no_label_touches_a_line_or_another(name, language):
    sketch = catalog.sketch(name, language)
    assert collisions(sketch) == []
    assert sketch.bounds.width <= 481


def test_a_label_on_a_line_is_noticed():
    canvas = Canvas()
    canvas.stroke(Pen("#000", 1), [-50 - 50j, 50 + 50j])
    canvas.write(Label.beside(line_of(marked("on"), 9), 0, 0))
    canvas.write(Label.beside(line_of(marked("clear"), 9), 30 + 30j, 1 - 1j))
    assert [found.split()[0] for found in collisions(canvas)] == ["on"]
    assert not Box(0, 0, 1, 1).is_crossed_by([-1 + 0.5j, 0.5 + 3j])


def test_every_fitting_section_and_weir_has_a_drawing():
    kinds = ("entrance", "bend", "tee", "cone", "sudden", "valve", "section", "part-full", "weir")
    assert {name for name in TABLES if name.startswith(kinds)} <= set(catalog.DRAWINGS)


@pytest.mark.parametrize("name", [name for name in catalog.DRAWINGS if name in TABLES])
def test_a_drawing_shows_the_symbols_that_label_its_table(name):
    shown = {word for text in labels(name) for word in re.findall(r"\w+", text)}
    for axis in TABLES[name].axes.values():
        wanted = set() if axis.nominal else set(axis.symbol.replace("_", "").split("/"))
        assert wanted <= shown | {word.rstrip("12") for word in shown}


@pytest.mark.parametrize(("name", "upstream"), [("tee-dividing", True), ("tee-combining", False)])
def test_the_speed_of_a_tee_stands_on_the_leg_with_the_whole_flow(name, upstream):
    shafts = [
        p for mark in catalog.sketch(name, "en").marks if mark.pen == FLOW for p in mark.paths
    ]
    # A shaft is drawn from its head.
    *run, branch = (shaft[0] - shaft[-1] for shaft in shafts)
    assert [way.real > 0 for way in run] == [True, True]
    assert (branch.imag < 0) == upstream  # the branch hangs below the run
    assert (labels(name)["Qt, V"].right < labels(name)["Qb"].left) == upstream


def test_bergerons_points_obey_allievi_and_the_valve():
    start, valve, reservoir, *_, shut, back, low, again = bergeron_points(2, 100, 30)
    assert valve.imag - 100 == pytest.approx(30 * (start.real - valve.real))
    assert valve.real == pytest.approx(2 / 3 * 2 * (valve.imag / 100) ** 0.5)
    assert reservoir == pytest.approx(complex(2 * valve.real - 2, 100))
    assert (shut + low, back + again) == pytest.approx((200j, 200j))


def test_a_drawing_is_vectors_of_its_stated_size_with_no_text_to_read():
    drawing = catalog.drawing("valve-check", "fr")
    svg = ElementTree.fromstring(drawing.draw("svg"))
    assert {e.tag.split("}")[1] for e in svg.iter()} == {"svg", "title", "defs", "g", "path", "use"}
    (page,) = pypdfium2.PdfDocument(drawing.draw("pdf"))
    assert page.get_size() == pytest.approx((drawing.width, drawing.height), abs=0.05)
    assert page.get_textpage().get_text_range() == ""


def test_the_same_drawing_gives_the_same_bytes():
    one, other = (catalog.drawing.__wrapped__("bernoulli", "en") for _ in range(2))
    assert [one.draw("svg"), one.draw("pdf")] == [other.draw("svg"), other.draw("pdf")]


def test_letters_are_as_wide_as_the_font_makes_them():
    # In Libertinus Serif a figure is 0.465 em, and a space a quarter.
    assert line_of(marked("10 000"), 10).width == pytest.approx(5 * 4.65 + 2.5)
