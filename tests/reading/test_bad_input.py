import contextlib
import io
import zipfile

import pytest
import typst
from hypothesis import given
from hypothesis import strategies as st

import tablegen
from tablegen import TablegenError, files
from tablegen.api.subjects import Subject
from tablegen.reading import source
from tablegen.reading.source import parse_source
from tablegen.verification.check import check
from tablegen.verification.neighbours.check import check_smooth
from tests.support import savers
from tests.support.tables import GRID, REFERENCE, grid, joined


def half(data):
    return data[: len(data) // 2]


def archive(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return buffer.getvalue()


def locked_pdf():
    """A PDF whose trailer asks for a password that the empty one does not match."""
    lock = f"<< /Filter /Standard /V 1 /R 2 /P -4 /O <{'11' * 32}> /U <{'22' * 32}> >>"
    trailer = f"trailer << /Root 1 0 R /ID [<00> <00>] /Encrypt {lock} >>"
    return f"%PDF-1.4\n1 0 obj << /Type /Catalog >> endobj\n{trailer}\n%%EOF".encode()


BAD = {
    "empty": (lambda: b" \n", "empty"),
    "prose": (lambda: b"No table here.\n", "no table of numbers"),
    "binary": (lambda: bytes(range(256)) * 9, "binary"),
    "picture": (lambda: b"\x89PNG\r\n", "damaged picture"),
    "scan": (lambda: typst.compile(b"#rect(width: 5cm)"), "no table of numbers"),
    "cut xlsx": (lambda: half(savers.xlsx(grid())), "cut short"),
    "cut xls": (lambda: half(savers.xls(grid())), "cut short"),
    "cut ods": (lambda: half(savers.ods(grid())), "cut short"),
    "cut pdf": (lambda: half(savers.pdf(grid(), 1)), "cut short"),
    "cut parquet": (lambda: half((REFERENCE / "weir-bazin.parquet").read_bytes()), "cut short"),
    "cut html": (lambda: half(savers.html(grid(), 1)), "cut short"),
    "cut latex": (lambda: half(savers.latex(grid(), 1)), "cut short"),
    "cut utf-16": (lambda: joined(grid()).encode("utf-16")[:-1], "cut short"),
    "open quote": (lambda: joined(grid()).replace("\n15,", '\n15,"'), "never closed"),
    "locked xlsx": (
        lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        "password",
    ),
    "locked ods": (
        lambda: archive({"content.xml": "", "META-INF/manifest.xml": "encryption-data"}),
        "password",
    ),
    "locked pdf": (locked_pdf, "password"),
    "other archive": (lambda: archive({"a.txt": "1"}), "not an xlsx or ods"),
    "huge span": (
        lambda: "<table>" + "<tr>" + "<td colspan=1000>1" * 200 + "<tr><td>1" * 200 + "</table>",
        "limit",
    ),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_input_gets_one_line_that_names_the_cause(write, name):
    content, cause = BAD[name]
    with pytest.raises(TablegenError, match=cause) as error:
        tablegen.verify(write(content(), "input"), **GRID)
    assert "\n" not in str(error.value)


SPOILT = {
    "cut csv": (joined(grid())[:-20], 13, "cut short"),
    "long row": (joined(grid()).replace("90.730", "90,730"), 5, "8 cells where the table has 7"),
    "ragged text": (joined(grid(), " ").replace(" 90.730", ""), 5, "6 cells"),
}


@pytest.mark.parametrize("name", SPOILT)
def test_a_spoilt_row_is_reported_and_the_rest_is_checked(write, name):
    content, line, cause = SPOILT[name]
    result = tablegen.verify(write(content, "input"), **GRID)
    (finding,) = result.to_dict()["findings"]
    assert (finding["kind"], finding["cells"][0]["line"]) == ("row", line)
    assert cause in finding["message"]
    assert result.tables[["cells", "exact"]].values.tolist() == [[66, 66]]
    assert not result.passed


def test_a_folder_and_a_missing_file(tmp_path):
    with pytest.raises(TablegenError, match="is a folder"):
        tablegen.verify(tmp_path)
    with pytest.raises(TablegenError, match="No such file"):
        tablegen.verify(tmp_path / "none.csv")


def test_the_limits_on_size(write, tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(files.MAX_FILE_BYTES + 1)
    with pytest.raises(TablegenError, match="larger than the limit"):
        tablegen.verify(tmp_path / "huge.csv")
    monkeypatch.setattr(source, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(TablegenError, match="unpacks to more"):
        tablegen.verify(write(archive({"xl/workbook.xml": "0" * 20_000})))


@pytest.mark.parametrize("junk", ["1e300", "1e-300", "∞", "0"])
def test_a_column_of_extreme_values_is_reported(write, junk):
    rows = [grid()[0], *([*row[:3], junk, *row[4:]] for row in grid()[1:])]
    tables = tablegen.verify(write(joined(rows)), **GRID).tables
    assert tables[["exact", "wrong"]].values.tolist() == [[60, 12]]


SCRAPS = [
    *"0123456789",
    "1.5",
    "2,25",
    "1 000",
    "-",
    "x",
    "DN 40",
    "Q",
    "J",
    "=",
    '"',
    "∞",
    "e",
    "O",
    "&",
    "\\\\",
    "1e308",
    "0",
]
SEPARATORS = st.sampled_from([",", ";", "\t", " ", "   ", "|", " & ", "<td>"])
CELLS = st.lists(st.sampled_from(SCRAPS), max_size=2).map("".join)
WRAPPERS = st.sampled_from(
    ["{}", "{}", "<table><tr>{}</table>", "\\begin{{array}}{{cc}}{}\\end{{array}}"]
)
TABLES = st.builds(
    lambda rows, separator, wrapper: wrapper.format(joined(rows, separator)),
    st.lists(st.lists(CELLS, max_size=5), max_size=10),
    SEPARATORS,
    WRAPPERS,
)
SUBJECTS = [
    Subject.of(**options)
    for options in (
        GRID,
        {"formula": "B = 1 / A"},
        {"smooth": True},
        {"table": "water-head-loss"},
        {},
    )
]


@given(st.one_of(TABLES, TABLES, st.text(max_size=60)), st.sampled_from(SUBJECTS))
@pytest.mark.long
def test_any_text_gives_a_result_or_our_own_error(text, subject):
    with contextlib.suppress(TablegenError):
        for transcript in subject.tables_in(parse_source(text.encode(), "any"))[0]:
            counts = (check_smooth if subject.smooth else check)(transcript).counts
            assert counts["cells"] == transcript.filled.sum()


def test_a_text_may_start_with_the_signature_of_parquet(write):
    result = tablegen.verify(write("PAR1,PAR2\n1,2\n2,4\n3,6\n4,8\n"), formula="B = 2 * A")
    assert result.to_dict()["tables"][0]["exact"] == 4
