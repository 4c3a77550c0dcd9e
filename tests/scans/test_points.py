import pytest

from tablegen.reading.formats.scan.points import tidied

ROOM, NO_ROOM = 1.5, 1.0
COLUMNS = {
    "a point that left no ink": ("12.39 12.84 1296 13.09 13.22", ROOM, "12.96"),
    "a point that was never set": ("12.39 12.84 1296 13.09 13.22", NO_ROOM, "1296"),
    "a point in another place": ("12.39 12.84 1.296 13.09 13.22", ROOM, "1.296"),
    "a speck beside the point": ("12.39 12.84 12.9.6 13.09 13.22", ROOM, "12.96"),
    "a whole number among others": ("208.4 210.2 212 213.8 215.6", 1.15, "212"),
    "a comma that lost its tail": ("0,61 0,66 0.71 0,76 0,81", ROOM, "0,71"),
    "a raised point": ("1.25 1.34 1·42 1.51 1.60", ROOM, "1.42"),
    "a point that has spread": ("2.85 2.96 3-05 3.26 3.46", ROOM, "3.05"),
    "a label among decimals": ("0.86 1.22 20 1.50 1.73", float("inf"), "20"),
    "sixteenths": ("1.5 2.5 1-16 3-16 5-16", ROOM, "1-16"),
    "a chip off a digit": ("32 50 ·55 60 65", NO_ROOM, "55"),
    "millions": ("850,000 930,000 1.030,000 1,110,000 1,200,000", ROOM, "1,030,000"),
}


@pytest.mark.parametrize("name", COLUMNS)
def test_the_column_settles_the_marks(name):
    texts, room, right = COLUMNS[name]
    column = texts.split()
    assert tidied([column], [lambda *_: room]) == [[*column[:2], right, *column[3:]]]


@pytest.mark.parametrize(
    ("read", "right"),
    [
        ("1.025 1.106 1,190 1.277 1.367", "1,025 1,106 1,190 1,277 1,367"),
        ("0.878 0.949 1.025 1.106 1.190", "0,878 0,949 1,025 1,106 1,190"),
        ("1.025 1.106 1.190 1.277 1.367", "1.025 1.106 1.190 1.277 1.367"),
    ],
)
def test_commas_that_lost_their_tails_part_no_thousands(read, right):
    speeds = ["0,61", "0,66", "0,71", "0,76", "0,81"]
    assert tidied([speeds, read.split()], [lambda *_: ROOM] * 2) == [speeds, right.split()]
