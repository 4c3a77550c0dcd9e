import copy
import pickle

import numpy as np
import pytest

import tablegen
from tablegen import TablegenError
from tablegen.messages import figure, joined, say, translated, worded


def values(count):
    return say("{count:,} value", "{count:,} values", count=count)


@pytest.mark.parametrize(
    ("count", "english", "french"),
    [
        (0, "0 values", "0 valeur"),
        (1, "1 value", "1 valeur"),
        (2, "2 values", "2 valeurs"),
        (np.int64(3645), "3,645 values", "3\u202f645 valeurs"),
    ],
)
def test_each_language_has_its_own_plural(count, english, french):
    assert (values(count), translated(values(count), "fr")) == (english, french)


def test_our_numbers_take_a_comma_and_the_users_text_stays():
    message = say("{ours:g} {written} {theirs}", ours=0.5, written=figure("1.5"), theirs="2.5 {x}:")
    assert translated(message, "fr") == "0,5 1,5 2.5 {x}:"


def test_the_french_survives_nesting_errors_copies_and_pickles():
    error = TablegenError(joined(worded(" or ", " ou "), [values(1), "D"]))
    message = say("({why})", why=error)
    for same in (message, copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (same, translated(same, "fr")) == ("(1 value or D)", "(1 valeur ou D)")


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_a_translation_is_plain_text(lang):
    assert type(translated(values(2), lang)) is str


def test_a_warning_that_has_its_french_is_plain_text():
    with pytest.warns(UserWarning, match="h / p") as caught:
        tablegen.calc("weir-bazin", h=0.5, p=0.2)
    assert [type(str(one.message)) for one in caught] == [str]
