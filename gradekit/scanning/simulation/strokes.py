"""Characters drawn as shaky pen strokes. They are nobody's real handwriting."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random

from PIL import Image, ImageDraw

Point = tuple[float, float]

# The ways to draw each. A point is two digits, across and down; a comma lifts the pen or turns a corner.
_SHAPES = {
    "0": ("40 11 04 18 49 68 74 61 30",),
    "1": ("40 44 39", "13 31 50, 50 45 49"),
    "2": ("02 10 50 62 45 09, 09 38 79",),
    "3": ("11 30 61 53 24, 24 65 68 39 08",),
    "4": ("30 13 06, 06 46 76, 52 56 59", "50 23 06, 06 46 76, 50 55 59"),
    "5": ("70 40 10, 10 12 14, 14 43 76 58 29 08",),
    "6": ("50 21 05 18 49 67 55 25 07",),
    "7": ("00 40 70, 70 44 29", "00 40 70, 70 44 29, 15 45 75"),
    "8": ("61 40 11 23 55 68 39 08 25 53 61",),
    "9": ("61 30 02 24 53 61, 61 65 58 29", "61 30 02 24 53 61, 61 65 59"),
    "e": ("05 44 62 40 12 05 28 49 77", "60 30 00, 00 05 09, 09 39 69, 04 34 54"),
    "-": ("00 40 90",),
    "+": ("04 44 84, 40 44 48",),
    ",": ("40 34 09", "30 33 26 09", "41 20 11 32 41 45 19", "10 15 09", "10 33 26 09"),
    "x": ("00 44 89, 80 44 09", "05 27 39, 39 54 90"),
    "k": (
        "10 14 19, 63 45 16, 16 47 69",
        "10 14 19, 53 16, 25 69",
        "10 15 09, 07 34 64 56 16, 16 47 69",
        "08 34 40 20 15 19, 17 44 64 26, 26 59 79",
        "10 14 19, 64 26 26 69",
        "10 15 19, 19 26 54, 26 48 79",
    ),
    "K": ("00 04 09, 70 32 05, 05 47 79", "00 05 09, 60 05, 23 79", "10 15 19, 71 24 25 78"),
    "N": (
        "09 04 00, 00 45 79, 79 74 70",
        "09 10 10 69 69 80",
        "00 09, 11 68, 60 69",
        "09 21, 21 48 69 74 90",
    ),
    "M": ("09 10, 10 46, 46 80, 80 99", "09 10 20 47 70 80 99"),
    "m": (
        "00 04 09, 05 20 41 49, 45 70 91 99",
        "09 20 30 49, 49 60 80 99",
        "01 11 19, 19 30 41 48, 48 70 81 99",
    ),
    "n": ("00 04 09, 05 30 71 79", "09 20 60 79"),
    "r": ("00 04 09, 05 30 71", "01 29, 29 31 80"),
    "a": ("71 30 04 19 57 71, 71 77 99", "11 40 72 79, 74 24 07 39 77"),
    "d": ("65 24 07 29 66, 70 65 69", "65 24 07 29 66 70, 70 67 89"),
    "c": ("71 30 04 29 78",),
    "i": ("13 16 19, 10 21", "14 17 19 38, 10 20"),
    "f": ("60 30 22 29, 04 54",),
    "t": ("20 27 39 68, 03 63", "30 34 39, 03 63"),
    "l": ("08 34 40 20 15 29 48", "10 14 18 39"),
    "b": ("00 04 09, 06 34 76 49 08",),
    "p": ("00 04 09, 01 40 72 45 04",),
    "s": ("71 30 02 45 77 39 08",),
    "u": ("00 07 39 67 70, 70 77 99",),
    "R": ("00 04 09, 00 50 62 44 04, 14 47 79",),
    "A": ("09 24 40, 40 64 89, 16 46 76",),
    "D": ("10 14 19, 00 51 85 58 09",),
    "°": ("40 01 05 49 85 81 30",),
    "(": ("30 02 07 39",),
    ")": ("00 32 37 09",),
    "↑": (
        "30 35 39, 03 30, 30 63",
        "30 35 39, 12 30, 30 52",
        "33 36 39, 03 30, 30 63, 63 03",
        "39 34 30, 30 13 53",
    ),
    "↓": (
        "30 35 39, 06 39, 39 66",
        "30 35 39, 17 39, 39 57",
        "30 33 36, 06 39, 39 66, 66 06",
        "30 35 39, 06 39 39 66",
    ),
    "→": ("03 43 93, 60 93, 93 66",),
    "←": ("03 43 93, 30 03, 03 36",),
    "↺": ("17 49 87 83 50 12, 10 12, 12 43", "39 77 73 20, 50 20, 20 33", "08 49 86 72 41, 60 41, 41 54"),
    "↻": ("77 49 07 03 30 72, 70 72, 72 43", "49 07 03 50, 20 50, 50 43", "07 12 50 83 87, 65 87, 87 95"),
}
ARROWS = "↑↓→←↺↻"
# The height of what is not as tall as a digit, as a share of a digit's.
HEIGHTS = dict.fromkeys("mnracsu→←", 0.6) | {"i": 0.8, "+": 0.7, "e": 0.7, "°": 0.3}


def drawn_character(character: str, dice: Random, pen: float = 0.08) -> Image.Image:
    """Draw a character, bright on black and cut to size. `pen` is the line's width over a digit's height."""
    ink = Image.new("L", (130, 130))
    if character == ".":
        ImageDraw.Draw(ink).ellipse((0, 0, dice.uniform(30, 45), dice.uniform(30, 45)), 255)
        return ink.crop(ink.getbbox())
    moved: dict[str, Point] = {}
    slant, shake = dice.uniform(-0.05, 0.2), 1.2 if character == "-" else 2.6
    for stroke in dice.choice(_SHAPES[character]).split(", "):
        for place in stroke.split():
            x, y = (9 * int(digit) + dice.gauss(0, shake) for digit in place)
            moved.setdefault(place, (30 + 0.9 * x - slant * (y - 40), 20 + y))
        draw_stroke(ink, [moved[place] for place in stroke.split()], 81 * pen)
    return ink.crop(ink.getbbox())


def draw_stroke(ink: Image.Image, points: Sequence[Point], width: float, darkness: int = 255) -> None:
    """Draw a line that rounds its corners."""
    for _ in range(3):
        cuts = [
            (a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]))
            for a, b in pairwise(points)
            for share in (0.2, 0.8)
        ]
        points = [points[0], *cuts, points[-1]]
    pen, radius = ImageDraw.Draw(ink), width / 2
    pen.line(points, darkness, max(1, round(width)), "curve")
    for x, y in (points[0], points[-1]):
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), darkness)
