"""Printed pages with answers written into their cells."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from pathlib import Path
from random import Random

import numpy as np
import pypdfium2
from PIL import Image, ImageChops

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.page_pictures import PDFIUM_LOCK
from gradekit.scanning.printings import Field
from gradekit.scanning.simulation.strokes import draw_stroke, drawn_character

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
        self._size = dice.uniform(0.45, 0.75)
        # Signs and strokes are as dark as this hand's digits.
        self._darkness = int(np.asarray(glyphs("0", dice)).max())

    @property
    def picture(self) -> Image.Image:
        return ImageChops.multiply(self._printed, ImageChops.invert(self._ink))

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
        dice, (left, top, width, height) = self._dice, cell
        tall, middle = height * self._size * dice.uniform(0.9, 1.1), dice.gauss(0.5, 0.04)
        if character == ",":
            glyph, tall = drawn_character(",", dice, 0.22), dice.uniform(4, 7)
        elif character == "-":
            glyph = drawn_character("-", dice, 0.12)
            tall = dice.uniform(7, 13) * glyph.height / glyph.width
        else:
            glyph = (self._glyphs if character.isdigit() else drawn_character)(character, dice)
            tall = dice.uniform(1.4, 2.8) if character == "." else 0.7 * tall if character in "e+" else tall
        if not character.isdigit():
            glyph = glyph.point(lambda level: level * self._darkness // 255)
        middle += self._size / 2 if character in ".," else 0
        wide = min(tall * glyph.width / glyph.height, 0.9 * width)
        glyph = glyph.resize(
            (max(1, round(SCALE * wide)), max(1, round(SCALE * tall))), Image.Resampling.LANCZOS
        )
        x = round(SCALE * (left + width * dice.gauss(0.5, 0.06) - wide / 2))
        y = round(SCALE * (top + height * min(middle, 0.88) - tall / 2))
        box = (x, y, x + glyph.width, y + glyph.height)
        self._ink.paste(ImageChops.screen(self._ink.crop(box), glyph), box)
