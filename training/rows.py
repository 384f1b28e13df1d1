"""Rows of cells to train on: writing of any size and darkness, that keeps to the cells or does not."""

from collections.abc import Mapping
from math import cos, exp, sin
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageChops, ImageDraw

from gradekit.scanning.cell_views import CELL_PIXELS, VIEW_CELL, VIEW_LEFT, Floats, ink_of, row_view
from gradekit.scanning.network import ARROW, DOT, LETTER, RAISED, SPOILT, TICK
from gradekit.scanning.simulation.strokes import ARROWS, HEIGHTS, draw_stroke
from training.captures import captured
from training.glyphs import GlyphSet
from training.hands import Hand

_WIDTH, _HEIGHT = CELL_PIXELS
# A row is shorter than a printed one, so that less time goes on empty cells.
CELLS, _LEFT, _TOP, _GAP = 7, 27, 22, 12
_SIZE = (CELLS * _WIDTH + 2 * _LEFT, _HEIGHT + 2 * _TOP + 4)
_RIGHT = _LEFT + CELLS * _WIDTH
_DIGITS = "0123456789"
_UNITS = ["kN"] * 6 + ["KN", "kNm", "kN*m", "kN/m", "mm", "mm", "m", "N", "Nm", "rad", "rad", "RAD", "cm"]
_UNITS += ["in", "ft", "kip", "kips", "k", "lb", "Mpa", "°", "up", "cw", "ccw", "(kN)", "dn", "yz"]
_HABITS = {"in cells": 47, "straddling": 16, "free": 29, "ticks": 4, "empty": 4}


class _Mark(NamedTuple):
    """A character on the paper: its label, its middle, and its ink with the box that holds it."""

    label: str
    x: float
    y: float
    ink: Image.Image
    box: tuple[int, int, int, int]


class Row:
    """One made-up row. Its lengths are in the pixels of `CELL_PIXELS`."""

    def __init__(self, sets: Mapping[str, GlyphSet], dice: Random) -> None:
        self._hand, self._dice = Hand(sets, dice), dice
        self._ink, self._marks = Image.new("L", _SIZE), list[_Mark]()
        self._darkness = dice.choice((dice.uniform(0.2, 0.6), dice.uniform(0.4, 1), dice.uniform(0.7, 1)))
        self._tall = _HEIGHT * dice.choice(
            (dice.uniform(0.25, 0.6), dice.uniform(0.42, 0.78), dice.uniform(0.45, 0.95))
        )
        play = max(2.5, (_HEIGHT - self._tall) / 5)
        self._middle = _TOP + _HEIGHT / 2 + max(-1.8 * play, min(2.4 * play, dice.gauss(1.5, play)))
        self._shake, self._lean = dice.uniform(1, 4.5), dice.gauss(0.02, 0.1)
        self._spoiling = dice.choice((0, 0, 0.1, 0.2))
        habit = dice.choices(list(_HABITS), list(_HABITS.values()))[0]
        if habit == "ticks":
            self._tick_boxes()
        elif habit == "free":
            self._write_freely(self._text(dice.randint(4, 10)))
        elif habit != "empty":
            self._write_in_cells(self._text(dice.choice((3, 5, 6, 7, 7, 7, 7))), habit == "straddling")
        self._stray_marks()
        if dice.random() < 0.04:
            self._strike()

    def sample(self) -> tuple[Floats, list[tuple[float, str]]]:
        """Its view, and the characters that can still be seen, each with its place across the view."""
        dice = self._dice
        ink = ink_of(captured(self._printed(), self._darkness, dice))
        # Straightening moves the columns by whole pixels, which leaves steps in the lines.
        step = dice.randrange(2 * _SIZE[0])
        ink[:, step:] = np.roll(ink[:, step:], dice.choice((-1, 1)), 0)
        left, top = _LEFT + 0.5 + dice.gauss(0, 0.7), _TOP + 0.5 + dice.gauss(0, 1)
        labels = [
            (VIEW_LEFT + (mark.x - left) * VIEW_CELL / _WIDTH, label)
            for mark in sorted(self._marks, key=lambda mark: mark.x)
            if (label := _as_seen(mark, ink))
        ]
        return row_view(ink, left, top, CELLS, dice.uniform(0.92, 1.08)), labels

    def _text(self, length: int) -> str:
        """Mostly a number. Some are any characters at all, so that the network cannot guess."""
        dice = self._dice
        if dice.random() < 0.1:
            return "".join(dice.choices(_DIGITS * 2 + "--+..,,ex   ", k=length))
        tail = dice.choices(
            (
                "",
                dice.choice(("", "", " ")) + dice.choice(_UNITS) + dice.choice(("", "", "", *"↑↓")),
                dice.choice(("", " ")) + dice.choice(ARROWS + "↑↓" * 4 + "xx"),
                "e" + dice.choice(("", "-", "-", "+")) + dice.choice(_DIGITS),
                dice.choice(("", "", "x10", "*10")) + RAISED,
            ),
            (66, 17, 8, 5, 4),
        )[0]
        sign = dice.choices(("", "-", "+", " "), (60, 32, 4, 4))[0]
        digits = dice.choices(_DIGITS, k=max(2, length - len(sign) - min(len(tail), 3)))
        if dice.random() < 0.8:
            digits[dice.randrange(dice.random() < 0.93, len(digits))] = dice.choices(".,* ", (48, 45, 3, 4))[
                0
            ]
        return sign + "".join(digits) + tail

    def _write_in_cells(self, text: str, is_straddling: bool) -> None:
        """A character to a cell, or so spaced. A sign, a point or a letter may share a cell."""
        dice = self._dice
        step = _WIDTH * (dice.uniform(0.85, 1.15) if is_straddling else 1)
        x = _LEFT + _WIDTH * (dice.uniform(0.1, 1.2) if is_straddling else dice.gauss(0.5, 0.04))
        is_squeezing, wander, after = dice.random() < 0.25, dice.uniform(2, 8), x - 15
        for place, character in enumerate(text):
            at = x + max(-17, min(17, dice.gauss(0, wander)))
            if is_squeezing and character == "-" and not place:
                length = dice.uniform(9, 26)
                after = self._minus(dice.uniform(_LEFT - 8, _LEFT + 14), length) + length / 2
            elif character == RAISED or (is_squeezing and character in ".,*" and place):
                after = self._character(character, max(after + 4, x - step * dice.uniform(0.3, 0.75)))
            elif is_squeezing and character.isalpha() and text[place - 1].isalpha():
                after = self._character(character, after + 2, from_left=True)
                x = max(x, after + step / 3)
            else:
                after = self._character(character, max(at, after + 12) if is_squeezing else at)
                x += step

    def _write_freely(self, text: str) -> None:
        dice = self._dice
        x = _LEFT + dice.choice((dice.uniform(-4, 25), dice.uniform(0, 110)))
        space, slope = self._tall * dice.uniform(0.02, 0.45), dice.gauss(0, 0.7)
        for character in text:
            x = self._character(character, x, from_left=True) + max(-2, space * dice.uniform(0.4, 1.5) - 1)
            self._middle += slope

    def _tick_boxes(self) -> None:
        dice = self._dice
        for cell in range(CELLS):
            x, y = _LEFT + _WIDTH * dice.gauss(cell + 0.5, 0.08), _TOP + _HEIGHT * dice.gauss(0.48, 0.08)
            if (what := dice.random()) < 0.5:
                self._put(TICK, self._hand.glyph(TICK), x, y, dice.uniform(24, 80), widest=75)
            elif what < 0.72:
                self._scribble(TICK, x, y, dice.uniform(30, 65))

    def _character(self, character: str, x: float, from_left: bool = False) -> float:
        """Write it with its middle or its left side here, and give where its right side is."""
        dice, tall = self._dice, self._tall * self._dice.uniform(0.86, 1.14)
        base = self._middle + self._tall / 2 + dice.gauss(0, self._shake)
        if character == " ":
            return x + 0.5 * tall * from_left
        if character in ".,*":
            return self._decimal_mark(character, x + 4 * from_left, base) + 4
        if character == "-":
            length = dice.uniform(12, 46)
            return self._minus(x + from_left * length / 2, length) + length / 2
        if character == RAISED:
            return self._exponent(x)
        glyph, label = self._hand.glyph(character), _label(character)
        if label not in _DIGITS:
            tall *= dice.uniform(0.85, 1.25) * (1 if dice.random() < 0.15 else HEIGHTS.get(character, 1))
        widening = {"m": 1.5, "M": 1.1}.get(character, 1) * exp(dice.uniform(-0.25, 0.2))
        wide = min(tall * glyph.width / glyph.height * widening, 58)
        x, y = x + from_left * wide / 2, base - (self._tall if character == "°" else tall / 2)
        if label in _DIGITS and dice.random() < self._spoiling:
            self._spoil(character, x, y, tall)
        else:
            self._put(label, glyph, x, y, tall, wide)
        return x + wide / 2

    def _decimal_mark(self, mark: str, x: float, base: float) -> float:
        dice = self._dice
        size = dice.uniform(3, 7.5) if dice.random() < 0.8 else dice.uniform(7, 8 + self._tall / 14)
        if mark == DOT:
            y = base - self._tall * dice.uniform(0.4, 0.65)
            self._put(DOT, self._hand.glyph("."), x, y, size, weight=1.15)
        elif mark == ".":
            y = min(base + self._tall * dice.uniform(-0.2, 0.08), _TOP + _HEIGHT - dice.uniform(1, 8))
            self._put(".", self._hand.glyph("."), x, y, size, weight=1.15)
        else:
            length = dice.uniform(8, 14 + self._tall / 4)
            y = min(base + length * dice.uniform(-0.2, 0.4), _TOP + _HEIGHT - dice.uniform(-2, 9))
            self._put(".", self._hand.glyph("," if dice.random() < 0.85 else "1"), x, y, length, widest=12)
        return x

    def _minus(self, x: float, length: float) -> float:
        dice = self._dice
        y = self._middle + self._tall * dice.gauss(0, 0.14)
        self._put("-", self._hand.glyph("-"), x, y, dice.uniform(2.5, 6.5), length)
        return x

    def _exponent(self, x: float) -> float:
        dice = self._dice
        tall = max(12, self._tall * dice.uniform(0.33, 0.55))
        y = max(_TOP + dice.uniform(2, 9), self._middle - self._tall * dice.uniform(0.35, 0.7))
        if dice.random() < 0.4:
            self._put(RAISED, self._hand.glyph("-"), x + 6, y, 3, 11)
            x += 14
        self._put(RAISED, self._hand.glyph(dice.choice("123456")), x + 0.35 * tall, y, tall)
        return x + 0.7 * tall

    def _spoil(self, old: str, x: float, y: float, tall: float) -> None:
        dice = self._dice
        if dice.random() < 0.15:
            self._scribble(old, x, y, tall)
            return
        self._put(SPOILT, self._hand.glyph(old), x, y, tall)
        new = self._hand.glyph(dice.choice(_DIGITS.replace(old, "")))
        x, y, tall = x + dice.gauss(0, 4), y + dice.gauss(0, 3.5), tall * dice.uniform(0.85, 1.2)
        self._put("", new, x, y, tall, weight=dice.uniform(0.8, 1.5))

    def _scribble(self, old: str, x: float, y: float, tall: float) -> None:
        dice, reach = self._dice, max(tall * 0.6, 16)
        self._put(SPOILT, self._hand.glyph(old), x, y, min(tall, 55))
        if old != TICK and dice.random() < 0.4:
            self._put("", self._hand.glyph(dice.choice("xx/")), x, y, 2 * reach)
            return
        if old == TICK and dice.random() < 0.25:
            self._put("", self._hand.glyph("0"), x, y, 1.2 * tall, 58)
            return
        turn, count = dice.uniform(0, 3.14), dice.choice((2, 5, 8, 14, 30))
        zigzag = [(1.4 * reach * (-1) ** n, reach * (2 * n / count - 1) * 0.8) for n in range(count + 1)]
        turned = [(a * cos(turn) - b * sin(turn), a * sin(turn) + b * cos(turn)) for a, b in zigzag]
        points = [(x + max(-30, min(30, a)), y + b) for a, b in turned]
        draw_stroke(self._ink, points, dice.uniform(2, 6), round(255 * self._darkness))

    def _stray_marks(self) -> None:
        dice = self._dice
        for _ in range(dice.choice((0, 0, 0, 1, 1, 2))):
            x, y = dice.uniform(_LEFT, _RIGHT), dice.uniform(_TOP + 4, _TOP + _HEIGHT - 4)
            height = (self._middle + self._tall / 2 - y) / self._tall
            label = "." if -0.3 < height < 0.28 else DOT
            # One that is over or under a character is no decimal mark.
            is_apart = all(abs(x - mark.x) > 4 + _half_width(mark) for mark in self._marks)
            glyph = self._hand.glyph(".")
            self._put(label * is_apart, glyph, x, y, dice.uniform(2.5, 6), weight=dice.uniform(0.7, 1.4))
        if self._marks and dice.random() < 0.06:
            self._add_beside(dice.choice(self._marks).x + dice.uniform(-25, 25))
        if dice.random() < 0.2:
            # What was rubbed out, or shows through from the back.
            ghost, x = self._hand.glyph(dice.choice(_DIGITS)), dice.uniform(_LEFT, _RIGHT)
            self._put("", ghost, x, self._middle + dice.gauss(0, 8), 45, weight=dice.uniform(0.02, 0.1))

    def _add_beside(self, x: float) -> None:
        """An afterthought, small, over the writing or under it, if there is room."""
        dice = self._dice
        character = dice.choice(_DIGITS + "----xx↑↓")
        tall, wide = (4.0, dice.uniform(12, 28)) if character == "-" else (dice.uniform(13, 24), 0)
        side = -1 if self._middle > _TOP + 0.4 * _HEIGHT else 1
        y = self._middle + side * (0.55 * self._tall + tall / 2 + dice.uniform(2, 8))
        if _TOP + 3 < y < _TOP + _HEIGHT - 3:
            self._put(RAISED, self._hand.glyph(character), x, y, tall, wide)

    def _strike(self) -> None:
        dice, line = self._dice, Image.new("L", _SIZE)
        left = _LEFT + dice.choice((dice.uniform(-15, 20), dice.uniform(0, 3 * _WIDTH)))
        right = min(left + _WIDTH * dice.uniform(2, 8), _RIGHT + 15)
        for _ in range(dice.choice((1, 1, 1, 2, 3))):
            start, end = (self._middle + self._tall * dice.uniform(-0.4, 0.4) for _ in range(2))
            count, wave = dice.choice(((5, 1.5), (5, 1.5), (dice.randint(10, 30), dice.uniform(5, 28))))
            points = [
                (left + (right - left) * n / count, start + (end - start) * n / count + wave * (-1) ** n)
                for n in range(count + 1)
            ]
            draw_stroke(
                line, points, dice.uniform(1.5, 5), round(255 * self._darkness * dice.uniform(0.7, 1))
            )
        self._ink = ImageChops.screen(self._ink, line)
        self._marks = [mark for mark in self._marks if not left < mark.x < right]
        for x in range(_LEFT + _WIDTH // 2, _RIGHT, _WIDTH):
            if left < x < right:
                box = (x - _WIDTH // 2, 0, x + _WIDTH // 2, _SIZE[1])
                self._marks.append(_Mark(SPOILT, x, self._middle, line.crop(box), box))

    def _put(
        self,
        label: str,
        glyph: Image.Image,
        x: float,
        y: float,
        tall: float,
        wide: float = 0,
        *,
        weight: float = 1,
        widest: float = 58,
    ) -> None:
        dice = self._dice
        if x > _RIGHT + 4:
            return
        wide = wide or min(widest, tall * glyph.width / glyph.height * exp(dice.uniform(-0.2, 0.2)))
        glyph = glyph.resize((max(2, round(wide)), max(2, round(tall))), Image.Resampling.HAMMING)
        turn, lean = dice.gauss(0, 0.07), self._lean + dice.gauss(0, 0.07)
        a, b, d, e = cos(turn), lean - sin(turn), sin(turn), cos(turn)
        half = round(0.65 * max(glyph.size)) + 2
        mapping = (a, b, glyph.width / 2 - half * (a + b), d, e, glyph.height / 2 - half * (d + e))
        ink = np.asarray(
            glyph.transform((2 * half, 2 * half), Image.Transform.AFFINE, mapping, Image.Resampling.BILINEAR)
        )
        darkness = min(1, self._darkness * weight * dice.uniform(0.8, 1.15))
        placed = Image.fromarray((ink * (255 * darkness / max(1, int(ink.max())))).astype(np.uint8))
        box = (round(x) - half, round(y) - half, round(x) + half, round(y) + half)
        blend = dice.choice((ImageChops.screen, ImageChops.lighter))
        self._ink.paste(blend(self._ink.crop(box), placed), box)
        if label:
            self._marks.append(_Mark(label, x, y, placed, box))

    def _printed(self) -> Image.Image:
        """The writing in its cells, with the other row's above or below, and the print at each end."""
        dice, lines = self._dice, Image.new("L", _SIZE)
        other = dice.choice((-1, 1, 1, 0)) * (_HEIGHT + _GAP)
        pen, width, darkness = ImageDraw.Draw(lines), dice.choice((1, 2, 2, 3, 3)), dice.randint(140, 255)
        for top in {_TOP, _TOP + other}:
            for y in (top, top + _HEIGHT):
                pen.line((_LEFT, y, _RIGHT, y), darkness, width)
            for x in range(_LEFT, _RIGHT + 1, _WIDTH):
                pen.line((x, top, x, top + _HEIGHT), darkness, width)
        for y in (_TOP + 36, _TOP + 43):
            pen.line((0, y, _LEFT - dice.randint(15, 20), y), darkness, 1)
        if other and dice.random() < 0.4:
            beside = Image.new("L", _SIZE)
            beside.paste(self._ink, (dice.choice((-_WIDTH, _WIDTH)), round(other * dice.uniform(0.8, 1))))
            lines = ImageChops.screen(lines, beside)
        return ImageChops.invert(ImageChops.screen(lines, self._pressed()))

    def _pressed(self) -> Image.Image:
        """A pen is not pressed evenly, so a copier loses some parts of a stroke before others."""
        noise = np.random.default_rng(self._dice.getrandbits(32))
        least = self._dice.choice((255, 200, 140))
        pressure = Image.fromarray(noise.integers(least, 256, (9, 36), np.uint8))
        return ImageChops.multiply(self._ink, pressure.resize(_SIZE, Image.Resampling.BILINEAR))


def _label(character: str) -> str:
    return ARROW if character in ARROWS else character if character in _DIGITS + "+e" + TICK else LETTER


def _half_width(mark: _Mark) -> float:
    left, _, right, _ = mark.ink.getbbox() or (0, 0, 0, 0)
    return (right - left) / 2 - 2


def _as_seen(mark: _Mark, ink: Floats) -> str:
    """Its label, unless a copier has lost all of it, or so much that nobody could name it."""
    left, top, right, bottom = mark.box
    written = np.asarray(mark.ink)
    is_clear = np.outer(
        (np.arange(top, bottom) - _TOP + 3) % _HEIGHT > 6, (np.arange(left, right) - _LEFT + 3) % _WIDTH > 6
    )
    seen = np.asarray(Image.fromarray(ink).crop(mark.box))[is_clear & (written > 0.4 * written.max())] > 0.06
    if len(seen) < 6:
        # It is all on a printed line, where only a dark mark shows.
        return mark.label * bool(written.max() > 130)
    if seen.sum() < 3:
        return ""
    return SPOILT if mark.label in _DIGITS and seen.mean() < 0.2 else mark.label
