"""Real runs in French: each word is the catalogue's or the user's, and only the words change."""

import json
import pickle
import re
import tomllib
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from click.testing import CliRunner

import tablegen
import tablegen.api.verifying
from tablegen.cli import main
from tablegen.messages import FRENCH, translated
from tests.support.tables import ROOT

FOLDER = ROOT / "tests" / "cases"
CASES = json.loads((FOLDER / "answers.json").read_text(encoding="utf-8"))
SQUARES = [("x", "y"), *((x, f"{x * x / 8:.3f}") for x in range(11, 31))]
SQUARES[3] = (13, "21.215")  # 169 / 8 is 21.125


def words(text):
    return set(re.findall(r"[^\W\d_]{2,}", text.lower()))


@pytest.fixture(scope="module")
def french_words():
    catalogues = (tomllib.loads(f.read_text(encoding="utf-8")) for f in FRENCH.glob("*.toml"))
    forms = (str(french) for catalogue in catalogues for french in catalogue.values())
    return words(re.sub(r"\{.*?\}", " ", " ".join(forms))) | {"page"}


def shown_by(page):
    """The words that a browser shows or reads out, but for the cells of the user's tables."""
    page = re.sub(r"<(style|script)>.*?</\1>|<caption>.*?</caption>", "", page, flags=re.S)
    hints = re.findall(r'(?:title|aria-label)="(.*?)"', page)
    page = re.sub(r"<td.*?</td>", " ", page)
    return re.sub(r"<.*?>|&\w+;", " ", " ".join([page, *hints]))


def header_of(file):
    """It stands for the caption of a table that has neither that nor a name."""
    return [table["rows"][0] for table in tablegen.show(file).to_dict()["tables"]]


def names_in(data):
    """The texts of a result that are the user's, or a definition's."""
    cells = [cell for finding in data["findings"] for cell in finding["cells"]]
    texts = [
        (cell["printed"], cell["quantity"], *cell["at"], *cell["at"].values()) for cell in cells
    ]
    texts += [(t["name"], t["file"], t["caption"], t["at"], *t["accuracy"]) for t in data["tables"]]
    texts += [
        header_of(t["file"]) for t in data["tables"] if t["method"] in ("neighbours", "identified")
    ]
    texts += [t["formulas"] for t in data["tables"] if t["method"] == "identified"]
    texts += [(block["heading"], block.get("sheet")) for block in data["unplaced"]]
    return words(" ".join(str(text) for some in texts for text in some)) - {
        "value",
        "row",
        "column",
    }


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        *(
            [str(FOLDER / case["file"]), *case["args"]]
            for case in CASES
            if not case.get("may_refuse")
        ),
    ],
    ids=lambda arguments: arguments[0].rpartition("/")[2] if arguments else "reference",
)
@pytest.mark.long
def test_no_english_is_left(arguments, french_words, tmp_path, monkeypatch):
    made, verify = [], tablegen.api.verifying.verify
    monkeypatch.setattr(
        "tablegen.api.verifying.verify", lambda *a, **k: made.append(verify(*a, **k)) or made[0]
    )
    monkeypatch.chdir(tmp_path)
    fix = ["--fix", "copie.csv"] if arguments else []
    run = CliRunner().invoke(main, ["verify", *arguments, *fix, "--lang", "fr", "--report", "r"])
    data = made[0].to_dict()
    sentences = [finding["message"] for finding in data["findings"]]
    sentences += [block["reason"] for block in data["unplaced"]]
    for table in data["tables"]:
        sentences += [*table["notes"], *table["read_as"], *table["accuracy"].values()]
        sentences += [one["reason"] for one in table["left_out"]]
    text = " ".join([run.stdout, shown_by((tmp_path / "r").read_text("utf-8")), *sentences])
    assert "vérifiée" in run.stdout
    assert words(text) - french_words - names_in(data) - words(" ".join(arguments + fix)) == set()


@pytest.fixture
def squares(write):
    return write("".join(f"{x},{y}\n" for x, y in SQUARES), "t.csv")


def check(path, **options):
    return tablegen.verify(path, formula="y = x^2/8", **options)


def test_a_finding_and_the_counts_in_french(squares):
    lines = repr(check(squares, lang="fr")).splitlines()
    assert lines[0].endswith(
        "y (x 13) : on lit 21.215, il faut 21.125 (deux chiffres intervertis) [certain]"
    )
    assert lines[-1] == "20 valeurs vérifiées : 19 exactes, 0 proche, 1 fausse ; 0 non vérifiée"


def test_only_the_sentences_of_the_data_change(squares):
    english, french = (check(squares, lang=lang).to_dict() for lang in ("en", "fr"))
    for data in (english, french):
        del data["findings"][0]["message"], data["tables"][0]["accuracy"]["y"]
    assert french == english
    assert (french["findings"][0]["kind"], french["findings"][0]["certainty"]) == (
        "transposition",
        "sure",
    )


def test_both_languages_at_once(squares):
    with ThreadPoolExecutor(4) as pool:
        texts = list(pool.map(lambda lang: repr(check(squares, lang=lang)), ["fr", None] * 4))
    assert [("on lit" in text, "reads" in text) for text in texts] == [
        (True, False),
        (False, True),
    ] * 4


def test_a_finding_keeps_its_french_in_another_process(squares):
    (finding,) = pickle.loads(pickle.dumps(check(squares)._results[0].findings))
    assert "deux chiffres intervertis" in translated(finding.message, "fr")


def test_a_french_booklet_file_leaves_the_findings_in_english(squares, write):
    booklet = write('format_version = 1\nlang = "fr"\n', "booklet.toml")
    assert "1 wrong" in repr(check(squares, booklet=booklet))


def test_a_workbooks_comment_is_french(tmp_path):
    book = openpyxl.Workbook()
    for x, y in SQUARES:
        book.active.append([x, y])
    book.save(tmp_path / "t.xlsx")
    check(tmp_path / "t.xlsx", lang="fr").fix(tmp_path / "copy.xlsx")
    comment = openpyxl.load_workbook(tmp_path / "copy.xlsx").active["B4"].comment
    assert comment.text.startswith("Ancienne valeur\u00a0: 21.215. y (x 13)\u00a0: on lit 21.215")


def test_a_stored_transcription_keeps_the_french_of_a_spoilt_row(squares, write, tmp_path):
    cut = write(squares.read_text() + "31", "cut.csv")
    tablegen.import_table(cut, tmp_path / "t.parquet", formula="y = x^2/8")
    assert "le fichier semble tronqué" in repr(check(tmp_path / "t.parquet", lang="fr"))


def test_an_unknown_language_is_refused(squares):
    with pytest.raises(tablegen.TablegenError, match="en or fr"):
        check(squares, lang="de")


def test_the_report_of_a_french_build_is_french(tmp_path):
    tablegen.build(tmp_path, table="bend-sharp", lang="fr")
    page = (tmp_path / "verification.html").read_text(encoding="utf-8")
    assert '<html lang="fr">' in page
    assert "on lit 0,65, il faut 0,66" in page
