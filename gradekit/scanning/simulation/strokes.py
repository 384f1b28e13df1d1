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
}


def drawn_character(character: str, dice: Random, pen: float = 0.08) -> Image.Image:
    """Its ink, bright on black and cut to size. `pen` is the line's width as a share of a digit's height."""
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
