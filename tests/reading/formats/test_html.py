import pytest

from tablegen.errors import TablegenError
from tablegen.reading.source import parse_source
from tests.support.sheets import check_survives, edited, mutations, rows, sheets

STYLE = """<style>/* .x {display: none} */ .key, b.gone {display: none} .pad {visibility: hidden}
    .up {vertical-align: super} .bar {text-decoration: overline} .r {text-align: right}
    @media print { .screen {display: none} }</style>"""


def page(cell):
    return f"{STYLE}<table><tr><td>x<td>{cell}</table>"


def table(*lines):
    return "<table>" + "".join(f"<tr>{line}\n" for line in lines) + "</table>"


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<span style="DISPLAY : none !important">0005</span>0.06', "0.06"),
        ("<span hidden>9</span><i class=key>8</i><b class=gone>7</b><i class=gone>1</i>", "1"),
        ("<span class=pad>0</span>5<span class='x screen'>0</span>", "50"),
        ("<span class=pagenum>46</span>1.5 [Pg 47]<span class=sortkey>3</span>", "1.5"),
        ("&nbsp;1.&shy;2&#8203;5&lrm;\u202c", "1.25"),
        ("1<!-- 2 -->3<script>4</script><del>5</del>", "13"),
        ("<span style='text-decoration: line-through'>12</span>13", "13"),
        ("1<span>1</span>&frasl;<span>2</span>", "1 1/2"),
        ("1<sup>3</sup>/<sub>8&nbsp;</sub>", "1 3/8"),
        ("1¹⁄₂", "1 1/2"),
        ("2<span>+</span><span class=num>1</span><span>/</span><span class=den>4</span>", "2 1/4"),
        ("2<span class=num>1</span><span class=den>4</span>", "2 1/4"),
        ("<math><mn>1</mn><mfrac><mn>1</mn><mn>2</mn></mfrac></math>", "1 1/2"),
        ('1<img src="half.png" alt="1/2">', "1 1/2"),
        ("11/2", "11/2"),
        ("D<sup>2</sup>/4", "D²/4"),
        ("10<span class=up>&minus;4</span>", "10⁻⁴"),
        ("2.53<sup>6</sup>", "2.53⁶"),
        ('10<sup><a href="#n">6</a></sup>', "10[6]"),
        ('25<a class=fnanchor href="#n">1</a>', "25[1]"),
        ("4.65<sup>a</sup>", "4.65(a)"),
        ("30<sup>o</sup>", "30°"),
        ("0.26<span class=bar>4</span>", "0.264\u0304"),
        ("Depth<br>in feet", "Depth in feet"),
        ("10<br>100", "10  100"),
        ("12&nbsp;500", "12 500"),
        ("12&nbsp;&nbsp;&nbsp;500", "12  500"),
        ("<table><tr><td>Head<tr><td>(m)</table>", "Head (m)"),
    ],
)
def test_a_cell_reads_as_it_is_shown(cell, text):
    assert rows(page(cell), "a.html") == [["x", text]]


@pytest.mark.parametrize("span", [0, 99])
def test_a_row_span_ends_with_its_group(span):
    body = f"<tbody><tr><td rowspan={span}>1<td>2<tr><td>3</tbody><tbody><tr><td>4<td>5</tbody>"
    (sheet,) = sheets(f"<table>{body}</table>", "a.html")
    assert sheet.text.tolist() == [["1", "2"], ["", "3"], ["4", "5"]]
    assert sheet.spans == {(0, 0): (2, 1)}


def test_the_head_comes_first_and_the_foot_last():
    groups = "<tfoot><tr><td>sum</tfoot><tbody><tr><td>1</tbody><thead><tr><th>x</thead>"
    (sheet,) = sheets(f"<table>{groups}</table>", "a.html")
    assert (sheet.text.tolist(), sheet.rules) == ([["x"], ["1"], ["sum"]], {1, 2})


def test_empty_rows_count_for_spans_and_are_then_left_out():
    line = "<td rowspan=2>{}<td rowspan=2>{}"
    text = table(line.format(1, 2), "", "<td>&nbsp;<td>", line.format(3, 4), "")
    (sheet,) = sheets(text, "a.html")
    assert (sheet.text.tolist(), sheet.spans) == ([["1", "2"], ["3", "4"]], {})
    assert sheet.lines[:, 0].tolist() == [1, 4]


def test_a_hidden_cell_takes_no_place_but_an_invisible_one_does():
    text = STYLE + table("<td class=key>9<td>1<td>2", "<td class=pad>9<td>3")
    assert rows(text, "a.html") == [["1", "2"], ["", "3"]]


def test_numbers_one_under_another_are_rows():
    text = table("<td>5<td>t<br>v<td>162.3<br>73.3<td>212.3<br>79.7<br>", "<td>a<br>b<td>c<br>d")
    (sheet,) = sheets(text, "a.html")
    assert sheet.text.tolist() == [
        ["5", "t", "162.3", "212.3"],
        ["", "v", "73.3", "79.7"],
        ["a b", "c d", "", ""],
    ]
    assert sheet.spans == {(0, 0): (2, 1)}
    assert edited(text, "a.html", 1, 2, "7.33") == text.replace("73.3", "7.33")


def test_a_number_split_at_its_point_is_one_cell():
    text = STYLE + table(
        "<th>x<th colspan=2>y", "<td>1<td class=r>12<td>.5", "<td>2<td class=r>7<td>"
    )
    assert rows(text, "a.html") == [["x", "y"], ["1", "12.5"], ["2", "7"]]
    assert edited(text, "a.html", 1, 1, "1.25") == text.replace("12<td>.5", "1<td>.25")


@pytest.mark.parametrize("head", ["<th>n<th>4%", "<th colspan=2>Present value"])
def test_whole_numbers_beside_bare_decimals_stay_apart(head):
    assert rows(table(head, "<td>1<td>.961", "<td>2<td>.924"), "a.html")[1] == ["1", ".961"]


def test_two_sets_of_columns_in_one_frame_are_two_tables():
    five, four = ("".join(f"<td colspan={20 // n}>{i}" for i in range(n)) for n in (5, 4))
    found = sheets(table(five, five, four, four), "a.html")
    assert [sheet.text.tolist() for sheet in found] == [[list("01234")] * 2, [list("0123")] * 2]


@pytest.mark.parametrize(
    ("above", "caption"),
    [
        ("<h3>TABLE II.</h3><p>Present value of $1.</p>", "TABLE II. Present value of $1."),
        ("<h2>Weirs</h2><p>" + "Long prose goes on. " * 20, "Weirs"),
        ("<p>" + "Long prose goes on. " * 20 + "<p><b>Flow of gas</b>", "Flow of gas"),
        ("<p>" + "Long prose goes on. " * 20, ""),
    ],
)
def test_the_title_above_a_table_is_its_caption(above, caption):
    (sheet,) = sheets(above + table("<td>1<td>2"), "a.html")
    assert (sheet.caption, sheet.words_before) == (caption, 80 * ("prose" in above))


def test_a_frame_is_no_table_and_a_caption_is_no_row():
    inner = "<table><caption>Table 3</caption><tr><td>1<td>2</table>"
    found = sheets(table(f"<td>{inner}<td><p>Steam</p>{table('<td>3<td>4')}"), "a.html")
    assert [(s.caption, s.text.tolist()) for s in found] == [
        ("Table 3", [["1", "2"]]),
        ("Steam", [["3", "4"]]),
    ]


def test_a_table_in_a_pre_block_keeps_its_lines_and_its_tags():
    text = (
        "<html><h1>Roots</h1>\r\n<pre>\r\n  x &amp; y   root\r\n"
        "      2   1.414\r\n      3   <b>1.7</b>23<span class=pagenum>7</span>\r\n"
        "      4   2.000\r\n      5   2.236\r\n</pre>"
    )
    (sheet,) = sheets(text, "a.html")
    assert sheet.text.tolist()[2:4] == [["3", "1.723"], ["4", "2.000"]]
    assert (sheet.caption, sheet.lines[2, 1]) == ("Roots", 5)
    assert edited(text, "a.html", 2, 1, "1.832") == text.replace("1.7</b>23", "1.8</b>32")


def test_xhtml_elements_may_close_themselves():
    text = '<?xml version="1.0"?><html><head><title/><script src="a"/></head>' + page("1")
    assert rows(text, "a.xhtml") == [["x", "1"]]


@pytest.mark.parametrize(
    ("head", "encoding", "word"),
    [
        ("<meta charset=shift_jis>", "shift_jis", "水深"),
        ('<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">', "koi8-r", "Напор"),
        ('<?xml version="1.0" encoding="ISO-8859-7"?>', "iso-8859-7", "λ"),
        ("<meta charset=iso-8859-1>", "utf-8", "Débit"),
        ("<meta charset=utf-16><!-- <meta charset=koi8-r> -->", "cp1252", "Débit"),
    ],
)
def test_the_declared_encoding_is_followed(head, encoding, word):
    data = (head + page(word)).encode(encoding)
    source = parse_source(data, "a.html")
    assert source.sheets[0].text[0, 1] == word
    assert source.decoded.encode(source.decoded.text) == data


@pytest.mark.parametrize(
    ("cell", "new", "fixed"),
    [
        (
            '<i class=key>2.53</i><b title="2.53">2.53</b>',
            "2.54",
            '<i class=key>2.53</i><b title="2.53">2.54</b>',
        ),
        ("2.53<sup>3</sup>&nbsp;", "2.5³", "2.5<sup>3</sup>&nbsp;"),
        ("<b>1</b>&nbsp;230 m", "1 320 m", "<b>1</b>&nbsp;320 m"),
        ("&minus;0.5", "0.5", "0.5"),
        ("0.5", "−0.5", "&#8722;0.5"),
        ("2 &times; 10<sup>-3</sup>", "3 × 10⁻⁴", "3 &times; 10<sup>-4</sup>"),
        ("1<sup>1</sup>/<sub>2</sub>", "1 1/16", "1<sup>1</sup>/<sub>16</sub>"),
        ("1.5 <a>[Pg 15]</a>", "1.6", "1.6 <a>[Pg 15]</a>"),
        ("6.7OB", "6.708", "6.708"),
        ("", "1.5", "1.5"),
        ("12 m", "13", None),
        ("2.53<sup>6</sup>", "2.54", None),
        ('1<img alt="1/2">', "1 1/4", None),
    ],
)
def test_a_correction_changes_digits_alone(cell, new, fixed):
    assert edited(page(cell), "a.html", 0, 1, new) == (fixed and page(fixed))


def test_an_open_table_is_refused_only_in_a_page_that_has_no_end():
    assert rows("<table><tr><td>1<td>2</body></html>", "a.html") == [["1", "2"]]
    with pytest.raises(TablegenError, match=r"line 2 .* cut short"):
        sheets("<p>\n<table><tr><td>1<td>2", "a.html")


def test_markdown_may_start_with_a_tag_and_mix_both_kinds_of_table():
    text = (
        f"<b>Read me</b>\n\n{table('<td>1<td>2')}\n\n| a | b |\n|---|---|\n| 3 | 4 |\n| 5 | 6 |\n"
    )
    assert [sheet.text.tolist()[-1] for sheet in sheets(text, "a.md")] == [["1", "2"], ["5", "6"]]


@pytest.mark.long
def test_spoilt_pages_give_sheets_or_our_own_error():
    sample = STYLE + table(
        "<th rowspan=2>h<th colspan=2>q", "<td>1<br>2<td>3<br>4", "<td>1<sup>2</sup><td><b>2.53</b>"
    )
    scraps = """<table> </table> <tr> <td> </td> <pre> </pre> <sup> <!-- --> &#x110000; &amp <br>
        " < <tbody> <caption> <mfrac> <svg> <template> <b> </b> <select> { } \ufdd0 \ufdd4 ⁄
        <![CDATA[ <td/rowspan="0"colspan=3> <span/hidden> <pre>1,2.5<br>2,3.5<br>3,4.5</pre>"""
    assert sum(check_survives(text, "a.html") for text in mutations(sample, scraps, 400)) > 100
