import random

import pytest

from tablegen.publish.copies.dependents import Formula, stale
from tablegen.publish.copies.ods_formulas import in_excel_notation
from tablegen.publish.copies.references import References
from tablegen.reading.formats.workbooks import Area


def test_the_search_agrees_with_trying_every_formula():
    generator = random.Random(2)

    def area():
        top, left = generator.randint(1, 40), generator.randint(1, 40)
        return Area(top, left, top + generator.randrange(9), left + generator.randrange(9))

    for _ in range(50):
        areas = [(area()[:2], area()) for _ in range(60)]
        changed, found = [area()[:2] for _ in range(3)], set()
        for _ in areas:
            places = changed + [areas[number][0] for number in found]
            found = {n for n, (_, a) in enumerate(areas) if any(a.holds(*at) for at in places)}
            if len(found) == len(places) - 3:
                break
        formulas = [Formula([("S", *at)], [("S", reads)]) for at, reads in areas]
        assert stale(formulas, [("S", *at) for at in changed]) == found


def test_a_long_chain_tries_each_range_about_once(monkeypatch):
    tries, holds = [], Area.holds
    monkeypatch.setattr(Area, "holds", lambda *args: tries.append(1) or holds(*args))
    chain = [Formula([("S", r + 1, 1)], [("S", Area(r, 1, r, 1))]) for r in range(1, 3000)]
    beside = [Formula([("S", r, 3)], [("S", Area(1, 2, r, 2))]) for r in range(1, 3000)]
    assert len(stale(chain + beside, [("S", 1, 1)])) == len(chain)
    assert len(tries) < 2 * len(chain)


@pytest.mark.long
def test_any_text_gives_no_more_ranges_than_it_has_characters():
    pieces = [*"'\"[]!:$#.,()@ 1", "A1", "B", "S", "loop", "#REF!", "1E5", "[.A1]"]
    references, generator = References(["S"], {(-1, "loop"): "loop+1"}, {}), random.Random(4)
    for _ in range(3000):
        text = "".join(generator.choices(pieces, k=generator.randrange(14)))
        for formula in (text, in_excel_notation(text)):
            assert len(references.read_by(formula, "S") or ()) <= len(text)
    assert references.read_by("loop", "S") is None
