import pytest

from tablegen.errors import TablegenError
from tests.support.sheets import check_survives, edited, mutations, rows, sheets

LONE = [["index", "t"], ["0", "1.50"], ["1", "-2.25"], ["2", "3.0"]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.c",
            "#include <a.h>\r\nconst float t[3] PROGMEM =\r\n{ 1.50f, /* 9, */"
            " -2.25F, // 8,\r\n 3.0f, };",
        ),
        ("a.h", "#define t { 1.50, \\\n -2.25, 3.0 }\n"),
        (
            "a.cpp",
            'void f() { g(1, 2, 3); puts("{4, 5, 6}"); array<double, 3> t{1.50, -2.25, 3.0}; }',
        ),
        ("a.java", "class A { double[] t = new double[] {1.50d, -2.25, 3.0}; }"),
        ("a.go", "var t = [...]float64{1.50, -2.25, 3.0}"),
        (
            "a.py",
            'def f():\n    """[7, 8, 9]"""\n    t: list[float] = '
            "[1.50,  # 9,\n -2.25, 3.0]\n    return a[1, 2, 3]",
        ),
        ("a.py", "import numpy as np\nt = np.array((1.50, -2.25, 3.0), dtype=float)"),
        ("a.js", "const n = 3\nexport const t = new Float32Array([1.50, -2.25, 3.0])\nf(n)"),
        ("a.rs", "pub const t: [f32; 3] = [1.50_f32, -2.25f32, 3.0];"),
        ("a.rs", "fn f<'a>() { let t = vec![1.50, -2.25, 3.0]; }"),
        ("a.f90", "real(dp), parameter :: t(3) = (/ 1.50_dp, & ! 9,\n & -2.25_dp, 3.0_dp /)"),
        ("a.f", "C     9, 8, 7\n      DATA t / 1.50,\n     1 -2.25, 3.0 /\n      END"),
        ("a.m", "% [7 8 9]\nt = [1.50 -2.25 ... 9\n 3.0]';"),
        ("a.m", "t = [1.50\n-2.25\n3.0];"),
        ("a.r", "t <- c(1.50, -2.25, 3.0)"),
        ("a.jl", "t = [1.50, -2.25, 3.0]  # [7, 8, 9]"),
        ("a.lua", "local t = {1.50, -2.25, 3.0}  -- {7, 8, 9}"),
        ("a.rb", "t = [1.50, -2.25, 3.0].freeze"),
        ("a.vb", "Dim t() As Double = {1.50, -2.25, 3.0}  ' 7, 8, 9"),
        ("stdin", "float t[] = {1.50, -2.25, 3.0};"),
    ],
)
def test_a_lone_array_gets_its_index_and_is_corrected_in_place(name, text):
    (sheet,) = sheets(text, name)
    assert (sheet.caption, sheet.text.tolist()) == ("t", LONE)
    assert sheet.typed[1:].all()
    assert edited(text, name, 2, 1, "2.52") == text.replace("-2.25", "2.52")
    assert edited(text, name, 2, 0, "5") is None


def test_arrays_of_one_length_are_columns_however_they_wrap():
    found = sheets("x = [1, 2,\n 3]\nz = [7, 8, 9, 10]\ny = [4,\n 5, 6]", "a.py")
    assert [sheet.caption for sheet in found] == ["x, y", "z"]
    assert found[0].text.tolist() == [["x", "y"], ["1", "4"], ["2", "5"], ["3", "6"]]
    assert found[0].lines[1:].tolist() == [[1, 4], [1, 5], [2, 5]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.c", "int t[][2] = {{1, 20}, {2, 0x1E}, {3, 050}};"),
        ("a.c", "struct p t[] = {{.x = 1, .y = 20}, {.x = 2, .y = 30}, {.x = 3, .y = 40}};"),
        ("a.py", "t = [(1, 20), (2, 3_0), Pipe(3, 40)]"),
        ("a.py", "t = {1: 20,\n 2: 30, 3: 40}"),
        ("a.js", "t = [{x: 1, y: 20}, {\nx: 2,\ny: 30\n}, {'x': 3, 'y': 40}]"),
        ("a.m", "t = [1 20; 2, 30\n 3 40];"),
        ("a.r", "t <- rbind(c(1, 20), c(2, 30), c(3, 40))"),
    ],
)
def test_nested_arrays_are_rows(name, text):
    assert rows(text, name)[-3:] == [["1", "20"], ["2", "30"], ["3", "40"]]


@pytest.mark.parametrize("between", [";", "; ", "\n", ' % 6" pipe\n', "; ... it's\n"])
def test_a_row_of_a_matlab_matrix_is_no_command(between):
    text = "t = [" + between.join(["1 2 3", "NaN 5 6", "7 8 9"]) + "]';\ndisp 'u = [4 5 6]'"
    assert rows(text, "a.m") == [["1", "2", "3"], ["NaN", "5", "6"], ["7", "8", "9"]]
    assert edited(text, "a.m", 2, 1, "8.5") == text.replace("8", "8.5")


def test_an_expression_keeps_its_place_unread():
    text = "double t[] = {1, 1/3, 2*PI, f(4), 5, 6};"
    assert [row[1] for row in rows(text, "a.c")] == ["t", "1", "=1/3", "=2*PI", "f(4)", "5", "6"]
    assert edited(text, "a.c", 2, 1, "0.3") is None


def test_no_index_is_made_up_where_the_count_is_unknown():
    for name, text in {"a.py": "t = [1, *u, 2, 3, 4]", "a.jl": "t = [1, u..., 2, 3, 4]"}.items():
        assert all(sheet.caption != "t" for sheet in sheets(text, name))
    assert [row[1] for row in rows("      DATA T /2*0.0, 1.5/", "a.f")] == [
        "T",
        "0.0",
        "0.0",
        "1.5",
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "fixed"),
    [
        ("a.c", "1.5f", "2", "2.0f"),
        ("a.c", "15u", "1.5", None),
        ("a.c", "15", "07", "7"),
        ("a.c", "0x0F", "171", "0xAB"),
        ("a.c", "017", "8", "010"),
        ("a.py", "15", "1.5", "1.5"),
        ("a.f90", "1.5D-3", "2.5e-4", "2.5D-4"),
        ("a.f90", "1.5d0", "2.5", "2.5d0"),
    ],
)
def test_a_correction_keeps_the_type_of_its_number(name, old, new, fixed):
    text = "t = {%s, 2, 3};" if name == "a.c" else "t = [%s, 2, 3]"
    assert edited(text % old, name, 1, 1, new) == (fixed and text % fixed)


def test_an_array_without_its_end_is_refused():
    with pytest.raises(TablegenError, match="array on line 2 never ends"):
        sheets("\nint t[] = {1, 2, 3", "a.c")


def test_a_text_table_under_a_list_is_still_text():
    text = "D = [25, 32, 40]\n\n" + "".join(f"{x}  {x**0.5:.3f}\n" for x in range(2, 9))
    assert sheets(text, "a.txt")[-1].text.tolist()[-1][:2] == ["8", "2.828"]


@pytest.mark.parametrize("name", ["a.c", "a.py", "a.m", "a.f", "a.rs", "a.js"])
@pytest.mark.long
def test_spoilt_programs_give_sheets_or_our_own_error(name):
    sample = "       a = [1, 2.53, 3];\n       b = f({{4, 5}, {6, 7}});\n       c = {d: 1, e: (2)};"
    scraps = r"""[ ] { } ( ) , ; : = " ' /* */ // # % ! & \ ... 0x 0b2 1e 09 _ - * data / ²"""
    assert sum(check_survives(text, name) for text in mutations(sample, scraps, 120)) > 15
