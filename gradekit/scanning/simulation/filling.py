"""Printed pages with answers written into their cells."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from random import Random

import numpy as np
import pypdfium2
from PIL import Image, ImageChops, ImageOps

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.page_pictures import PDFIUM_LOCK
from gradekit.scanning.printings import Field
from gradekit.scanning.simulation.strokes import HEIGHTS, Point, draw_stroke, drawn_character

# Gives a character's ink, bright on black and cut to size.
Glyphs = Callable[[str, Random], Image.Image]
# Pixels to a point: about 290 dpi.
SCALE = 4


class Paper:
    """A page of a PDF, in the hands of one student."""

    def __init__(self, pdf: Path, index: int, dice: Random, glyphs: Glyphs = drawn_character) -> None:
        with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(pdf)) as document:
            self._printed: Image.Image = document[index].render(SCALE, grayscale=True).to_pil().convert("L")
        self._ink, self._dice, self._glyphs = Image.new("L", self._printed.size), dice, glyphs
        self._size, self._pressure = dice.uniform(0.45, 0.75), 1.0
        # Signs and strokes are as dark as this hand's digits.
        self._darkness = int(np.asarray(glyphs("0", dice)).max())

    @property
    def picture(self) -> Image.Image:
        return ImageChops.multiply(self._printed, ImageChops.invert(self._ink))

    def tinted(self, colour: tuple[int, int, int]) -> Image.Image:
        """The writing alone, in a pen of this colour, to be multiplied onto a page."""
        return ImageOps.colorize(self._ink, "white", colour)

    def answer(self, fields: Iterable[Field], answers: Mapping[str, str]) -> None:
        for field in fields:
            if text := answers.get(field.part):
                self.write(field, text)

    def write(self, field: Field, text: str, row: int = 0) -> None:
        """Write a character to a cell, tick the boxes of some letters, or write along a line."""
        if field.letters:
            text = "".join("x" if letter in text else " " for letter in field.letters)
        left, top, _, height = field.rows[row]
        free = [(left + 40 + 13 * n, top + height / 2 - 13, 13.0, 22.0) for n in range(len(text))]
        for character, cell in zip(text, field.cells(row) if field.length else free, strict=False):
            if character != " ":
                self._character(character, cell)

    def write_across(self, field: Field, text: str, shift: float) -> None:
        """Write a character to a cell's width, but `shift` cells along, so that they straddle the borders."""
        for character, (left, top, width, height) in zip(text, field.cells(0), strict=False):
            if character != " ":
                self._character(character, (left + shift * width, top, width, height))

    def write_freely(self, text: str, left: float, top: float, height: float = 26) -> None:
        """Write as on plain paper, from this place, in a hand that suits cells of this height."""
        space = self._dice.uniform(1, 4)
        for character in text:
            if character == " ":
                left += 6
                continue
            glyph, wide, tall, middle = self._shaped(character, 0.8 * height, height)
            self._put(glyph, left, top + height * middle - tall / 2, wide, tall)
            left += wide + space * self._dice.uniform(0.6, 1.4)

    def write_faintly(self, field: Field, text: str) -> None:
        """Write small and lightly, and let the pen touch the paper beside a digit."""
        dice, usual = self._dice, self._size
        self._size, self._pressure = dice.uniform(0.33, 0.45), 0.9
        self.write(field, text)
        left, top, width, height = dice.choice(field.cells(0)[: len(text)])
        self.dot(left + width * dice.choice((0.15, 0.85)), top + height * dice.uniform(0.15, 0.85))
        self._size, self._pressure = usual, 1.0

    def squeeze_in(self, field: Field, text: str) -> None:
        """Write a digit to a cell, with a minus or a decimal mark in the cell of a digit."""
        dice, (left, top, width, height) = self._dice, field.cells(0)[0]
        for character in text:
            if character == "-":
                self.line([(left + x, top + height * dice.gauss(0.5, 0.01)) for x in (0.8, 5.5)])
            elif character in ".,":
                self._character(character, (left - dice.uniform(2, 3.5) - 4, top, 8, height))
            else:
                self._character(character, (left + 3, top, width - 5, height))
                left += width

    def dot(self, x: float, y: float) -> None:
        self._put(self._as_dark(drawn_character(".", self._dice)), x - 0.7, y - 0.7, 1.4, 1.4)

    def line(self, points: Sequence[Point]) -> None:
        """Draw through these places on the page."""
        draw_stroke(self._ink, [(SCALE * x, SCALE * y) for x, y in points], SCALE, self._darkness)

    def strike_out(self, field: Field, length: int) -> None:
        """Draw a line, two lines or a zigzag through the first cells."""
        dice, (left, top, width, height) = self._dice, field.rows[0]
        lines, steps, wave = dice.choice(((1, 4, 0.02), (2, 4, 0.02), (1, 4 * length, 0.25)))
        for _ in range(lines):
            start, end = dice.uniform(0.35, 0.65), dice.uniform(0.35, 0.65)
            shares = (
                (n / steps, start + (end - start) * n / steps + wave * (-1) ** n) for n in range(steps + 1)
            )
            points = [
                (SCALE * (left + x * width * length / field.length), SCALE * (top + y * height))
                for x, y in shares
            ]
            draw_stroke(self._ink, points, SCALE * dice.uniform(0.7, 1.3), self._darkness)

    def _character(self, character: str, cell: Rectangle) -> None:
        left, top, width, height = cell
        glyph, wide, tall, middle = self._shaped(character, width, height)
        x = left + width * self._dice.gauss(0.5, 0.06) - wide / 2
        self._put(glyph, x, top + height * middle - tall / 2, wide, tall)

    def _shaped(self, character: str, width: float, height: float) -> tuple[Image.Image, float, float, float]:
        """Return a character's ink, its width and height in this cell, and how far down its middle is."""
        dice = self._dice
        tall, middle = height * self._size * dice.uniform(0.9, 1.1), dice.gauss(0.5, 0.04)
        if character == ",":
            glyph, tall = drawn_character(",", dice, 0.22), dice.uniform(4, 7)
        elif character == "-":
            glyph = drawn_character("-", dice, 0.12)
            tall = dice.uniform(7, 13) * glyph.height / glyph.width
        else:
            glyph = (self._glyphs if character.isdigit() else drawn_character)(character, dice)
            tall = dice.uniform(1.4, 2.8) if character == "." else tall * HEIGHTS.get(character, 1)
            middle += self._size * (1 - HEIGHTS.get(character, 1)) / 2 * character.isalpha()
        glyph = glyph if character.isdigit() else self._as_dark(glyph)
        middle += self._size / 2 if character in ".," else 0
        return glyph, min(tall * glyph.width / glyph.height, 0.9 * width), tall, min(middle, 0.88)

    def _as_dark(self, glyph: Image.Image) -> Image.Image:
        return glyph.point(lambda level: level * self._darkness // 255)

    def _put(self, glyph: Image.Image, left: float, top: float, wide: float, tall: float) -> None:
        glyph = glyph.resize(
            (max(1, round(SCALE * wide)), max(1, round(SCALE * tall))), Image.Resampling.LANCZOS
        ).point(lambda level: round(level * self._pressure))
        x, y = round(SCALE * left), round(SCALE * top)
        box = (x, y, x + glyph.width, y + glyph.height)
        self._ink.paste(ImageChops.screen(self._ink.crop(box), glyph), box)
