"""Rows of cells to train on: characters of any size and darkness, on paper that is copied in any way."""

import io
from collections.abc import Iterator, Mapping
from math import cos, exp, log, sin
from random import Random

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from gradekit.scanning.cell_views import CELL_PIXELS, CellViews, Floats, ink_of
from gradekit.scanning.network import BLANK, SPOILT, TICK
from gradekit.scanning.simulation.strokes import draw_stroke, drawn_character
from training.glyphs import TRAINING_SETS, GlyphSet

_WIDTH, _HEIGHT = CELL_PIXELS
CELLS, _MARGIN, _GAP = 12, 45, 12
_SIZE = (CELLS * _WIDTH + 2 * _MARGIN, _HEIGHT + 2 * _MARGIN)
_CONTENTS = dict.fromkeys("0123456789", 6.3) | {"-": 3.5, "+": 1, ".": 3.5, ",": 4.5, "e": 1}
_CONTENTS |= {BLANK: 9, TICK: 1.5, "overwritten": 10, "scribbled": 1.5, "two": 0.7, "letter": 0.4}


class Row:
    """One made-up row. A label is None where the cell could fairly be called two things."""

    def __init__(self, sets: Mapping[str, GlyphSet], dice: Random) -> None:
        self._sets, self._dice = sets, dice
        self._noise = np.random.default_rng(dice.getrandbits(32))
        self._ink = Image.new("L", _SIZE)
        self._darkness = dice.choice((dice.uniform(0.2, 0.6), dice.uniform(0.4, 1), dice.uniform(0.7, 1)))
        contents = dice.choices(list(_CONTENTS), list(_CONTENTS.values()), k=CELLS)
        self._labels: list[str | None] = [self._fill(cell, what) for cell, what in enumerate(contents)]
        if dice.random() < 0.05:
            self._strike()

    def samples(self) -> Iterator[tuple[Floats, str]]:
        dice = self._dice
        ink = ink_of(self._captured(self._printed()))
        views, written = CellViews(ink), np.asarray(self._ink) > 60 * self._darkness
        for cell, label in enumerate(self._labels):
            left, top = _MARGIN + cell * _WIDTH, _MARGIN
            inside = np.s_[top + 5 : top + _HEIGHT - 5, left + 5 : left + _WIDTH - 5]
            # A copier may have lost all of it.
            if label is None or (label != BLANK and (ink[inside][written[inside]] > 0.07).sum() < 5):
                continue
            left, top = left + dice.gauss(0, 1.1), top + dice.gauss(0, 1.1)
            closeness = min(1.0, max(0.0, dice.uniform(-0.05, 1.4)))
            yield views.of((left, top, left + _WIDTH, top + _HEIGHT), (closeness,))[0], label

    def _fill(self, cell: int, what: str) -> str:
        dice = self._dice
        height = _HEIGHT * dice.choice((dice.uniform(0.24, 0.55), dice.uniform(0.45, 0.92)))
        play = max(3.0, (_HEIGHT - height) / 4.5)
        x = _MARGIN + (cell + 0.5) * _WIDTH + max(-16, min(16, dice.gauss(0, 6.5)))
        y = _MARGIN + _HEIGHT / 2 + max(-2 * play, min(1.4 * play, dice.gauss(1, play)))
        if dice.random() < 0.1 and what not in (BLANK, ".", ","):
            across, down = x + dice.choice((-1, 1)) * dice.uniform(10, 28), y + dice.uniform(-30, 30)
            if abs(across - _MARGIN - (cell + 0.5) * _WIDTH) < _WIDTH / 2:
                self._put(self._glyph("."), across, down, dice.uniform(2, 6), dice.uniform(0.6, 1.5))
        if dice.random() < 0.05:
            # What was rubbed out, or shows through from the back.
            self._put(self._digit(), x + dice.gauss(0, 8), y + dice.gauss(0, 8), 45, dice.uniform(0.02, 0.09))
        if what in (".", ","):
            self._decimal_mark(what, x)
            return "."
        if what == "-":
            self._minus(x, _MARGIN + _HEIGHT * min(0.75, max(0.25, dice.gauss(0.5, 0.1))))
        elif what in "+e":
            self._put(self._glyph(what), x, y, min(height, dice.uniform(22, 55)))
        elif what == TICK:
            self._put(self._glyph(what), x, y, max(height, 30))
        elif what.isdigit():
            self._put(self._glyph(what), x, y, height)
        elif what != BLANK:
            self._spoil(what, x, y, height)
            return SPOILT
        return what

    def _decimal_mark(self, mark: str, x: float) -> None:
        dice = self._dice
        if mark == ".":
            down = dice.uniform(0.62, 0.92) if dice.random() < 0.9 else dice.uniform(0.45, 0.65)
            size = dice.uniform(3, 8) if dice.random() < 0.75 else dice.uniform(8, 13)
            self._put(self._glyph("."), x, _MARGIN + _HEIGHT * down, size, dice.uniform(1, 1.3))
            return
        length = dice.uniform(8, 27)
        glyph = drawn_character(",", dice, dice.uniform(2, 5.5) / length)
        if dice.random() < 0.2:
            glyph = self._sets[dice.choice(("bhmsds", "mnist"))].pick("1", dice)
        self._put(glyph, x, _MARGIN + _HEIGHT * dice.uniform(0.62, 0.86) + length / 3.5, length)

    def _minus(self, x: float, y: float) -> None:
        length = self._dice.uniform(13, 48)
        glyph = self._glyph("-").resize((round(length), self._dice.randint(3, 7)), Image.Resampling.BILINEAR)
        self._put(glyph, x, y, glyph.height, stretch=0)

    def _spoil(self, how: str, x: float, y: float, height: float) -> None:
        dice = self._dice
        old, new = dice.sample("0123456789", 2)
        if how == "letter":
            self._put(self._sets["bhmsds"].pick("w", dice), x, y, min(height, 40))
        elif how == "two":
            self._put(self._glyph(old), x - 12, y, min(height, 38))
            self._put(self._glyph(new), x + 12, y, min(height, 38))
        elif how == "overwritten":
            source = self._source() if dice.random() < 0.6 else ""
            self._put(self._glyph(old, source), x, y, height)
            x, y, height = x + dice.gauss(0, 3), y + dice.gauss(0, 3), height * dice.uniform(0.85, 1.2)
            self._put(self._glyph(new, source), x, y, height, dice.uniform(0.7, 1.6))
        else:
            self._put(self._glyph(dice.choice((old, old, TICK, "-"))), x, y, min(height, 55))
            reach = max(height * 0.6, 16)
            if dice.random() < 0.3:
                self._put(drawn_character(TICK, dice, 0.05), x, y, 2 * reach)
                return
            turn, count = dice.uniform(0, 3.14), dice.choice((5, 8, 14, 30))
            zigzag = [(1.4 * reach * (-1) ** n, reach * (2 * n / count - 1) * 0.8) for n in range(count + 1)]
            turned = [(a * cos(turn) - b * sin(turn), a * sin(turn) + b * cos(turn)) for a, b in zigzag]
            points = [(x + max(-30, min(30, a)), y + b) for a, b in turned]
            draw_stroke(self._ink, points, dice.uniform(2, 6), round(255 * self._darkness))

    def _strike(self) -> None:
        dice, line = self._dice, Image.new("L", _SIZE)
        first = dice.randrange(CELLS - 3)
        left, right = (
            first * _WIDTH + dice.uniform(30, 60),
            min(first + dice.randint(3, 9), CELLS) * _WIDTH + 40,
        )
        for _ in range(dice.choice((1, 1, 1, 2, 3))):
            start, end = (_MARGIN + _HEIGHT * dice.uniform(0.2, 0.8) for _ in range(2))
            count, wave = dice.choice(((5, 1.5), (5, 1.5), (dice.randint(10, 40), dice.uniform(5, 28))))
            points = [
                (left + (right - left) * n / count, start + (end - start) * n / count + wave * (-1) ** n)
                for n in range(count + 1)
            ]
            draw_stroke(
                line, points, dice.uniform(1.5, 5), round(255 * self._darkness * dice.uniform(0.6, 1))
            )
        self._ink = ImageChops.screen(self._ink, line)
        for cell in range(CELLS):
            start = _MARGIN + cell * _WIDTH
            covered = min(right, start + _WIDTH) - max(left, start)
            if covered > 0:
                self._labels[cell] = SPOILT if covered > 0.9 * _WIDTH else None

    def _source(self) -> str:
        return self._dice.choices([*TRAINING_SETS, "strokes"], [*TRAINING_SETS.values(), 3])[0]

    def _digit(self) -> Image.Image:
        return self._glyph(self._dice.choice("0123456789"))

    def _glyph(self, character: str, source: str = "") -> Image.Image:
        dice = self._dice
        source = (source or self._source()) if character.isdigit() else dice.choice(("bhmsds", "strokes"))
        if source == "strokes" or character == "e":
            return drawn_character(character, dice, dice.uniform(0.04, 0.13))
        glyph = self._sets[source].pick(character, dice)
        if source == "swiss_train":
            return glyph.filter(ImageFilter.MaxFilter(3)) if dice.random() < 0.12 else glyph
        if character in "-." or dice.random() < 0.3:
            return glyph
        # These were written with a broad pen, so most are pared down to the middle of their strokes.
        large = glyph.resize((2 * glyph.width, 2 * glyph.height), Image.Resampling.BICUBIC)
        soft = np.asarray(large.filter(ImageFilter.GaussianBlur(1.4)), np.float32)
        pared = np.clip(soft / soft.max() * 1.1, 0, 1) ** dice.uniform(1.5, 4)
        return Image.fromarray((255 * pared).astype(np.uint8))

    def _put(
        self, glyph: Image.Image, x: float, y: float, height: float, weight: float = 1, stretch: float = 0.22
    ) -> None:
        dice = self._dice
        width = height * glyph.width / glyph.height * exp(dice.uniform(-stretch, stretch))
        glyph = glyph.resize((max(2, round(min(width, 60))), max(2, round(height))), Image.Resampling.HAMMING)
        turn, lean = dice.gauss(0, 0.08), dice.gauss(0, 0.12)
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

    def _printed(self) -> Image.Image:
        """The writing in its cells, with the other row's above or below."""
        dice, lines = self._dice, Image.new("L", _SIZE)
        other = dice.choice((-1, 1, 1, 0)) * (_HEIGHT + _GAP)
        pen, width, darkness = ImageDraw.Draw(lines), dice.choice((1, 2, 2, 2, 3)), dice.randint(130, 255)
        for top in {_MARGIN, _MARGIN + other}:
            for y in (top, top + _HEIGHT):
                pen.line((_MARGIN, y, _SIZE[0] - _MARGIN, y), darkness, width)
            for x in range(_MARGIN, _SIZE[0] - _MARGIN + 1, _WIDTH):
                pen.line((x, top, x, top + _HEIGHT), darkness, width)
        if dice.random() < 0.3:
            lines = ImageChops.screen(
                lines, ImageChops.offset(self._ink, _WIDTH, other or _SIZE[1] // 2 + 12)
            )
        return ImageChops.invert(ImageChops.screen(lines, self._ink))

    def _captured(self, page: Image.Image) -> Image.Image:
        dice, noise = self._dice, self._noise
        scale = exp(dice.uniform(log(0.48), log(1.3)))
        size = (round(page.width * scale), round(page.height * scale))
        page, blur = (
            page.resize(size, Image.Resampling.BILINEAR),
            dice.choice((0, 0.7, 1.1, dice.uniform(1, 2))),
        )
        grey = (
            np.asarray(page.filter(ImageFilter.GaussianBlur(blur * scale)) if blur else page, np.float32)
            / 255
        )
        grain = noise.standard_normal(grey.shape, np.float32) * dice.choice((0, 0.008, 0.02, 0.035))
        if dice.random() < 0.3:
            level = min(0.88, max(0.45, 1 - self._darkness * dice.uniform(0.2, 0.6)))
            dithered = dice.random() < 0.12
            shown = Image.fromarray((255 * np.clip(1.05 * grey + grain, 0, 1)).astype(np.uint8))
            white = np.asarray(shown.convert("1")) if dithered else grey + grain > level
            specks = noise.random(grey.shape, np.float32) < dice.choice((0, 0, 1e-4, 5e-4, 2e-3))
            page = Image.fromarray((255 * (white & ~specks)).astype(np.uint8))
        else:
            light = Image.fromarray(
                noise.uniform(dice.choice((0.7, 0.9, 0.99)), 1, (2, 4)).astype(np.float32)
            )
            grey = grey * np.asarray(light.resize(size, Image.Resampling.BILINEAR)) * dice.uniform(0.6, 1.05)
            if dice.random() < 0.1:
                edge = (
                    np.arange(size[0])
                    + dice.gauss(0, 2) * np.arange(size[1])[:, None]
                    - dice.randrange(size[0])
                )
                grey *= 1 - dice.uniform(0.1, 0.45) * np.clip(edge / dice.uniform(8, 60), 0, 1)
            black = dice.uniform(0, 0.2)
            page = Image.fromarray((255 * np.clip(black + (1 - black) * grey + grain, 0, 1)).astype(np.uint8))
        if dice.random() < 0.6:
            page.save(file := io.BytesIO(), "JPEG", quality=dice.randint(35, 92))
            page = Image.open(file)
        return page.resize(_SIZE, Image.Resampling.BICUBIC)
