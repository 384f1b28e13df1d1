"""The shapes that one made-up writer gives to characters: real ones where a set has them, or drawn ones."""

from collections.abc import Mapping
from functools import cache
from random import Random

import numpy as np
from PIL import Image, ImageFilter

from gradekit.scanning.simulation.strokes import drawn_character
from training.glyphs import TRAINING_SETS, GlyphSet

_TURN, _FLIP = Image.Transpose.ROTATE_90, Image.Transpose.FLIP_TOP_BOTTOM
# No set has these letters, but another character that is turned over has their shape in real strokes.
_LOOKALIKES = {
    "m": (("3", _TURN), ("w", _FLIP)),
    "M": (("w", _FLIP),),
    "N": (("z", _TURN), ("z", Image.Transpose.ROTATE_270)),
    "e": (("6", _FLIP),),
}
_DRAWINGS = 500


class Hand:
    """Most hands take all their digits from one set, as one pen would write them."""

    def __init__(self, sets: Mapping[str, GlyphSet], dice: Random) -> None:
        self._sets, self._dice = sets, dice
        self._source = self._any_source() if dice.random() < 0.7 else ""
        self._paring = 0.0 if dice.random() < 0.25 else dice.uniform(1.5, 5)

    def glyph(self, character: str) -> Image.Image:
        """Its ink, bright on black and cut to size."""
        dice, source = self._dice, self._source or self._any_source()
        if character in _LOOKALIKES and dice.random() < 0.3:
            other, turn = dice.choice(_LOOKALIKES[character])
            return self._real(other, source).transpose(turn)
        if character in "wyz/" or (character in "-+.x" and dice.random() < 0.5):
            return self._real(character, source)
        if character.isdigit() and source != "strokes":
            return self._real(character, source)
        return _drawn(character, dice.randrange(_DRAWINGS))

    def _any_source(self) -> str:
        return self._dice.choices([*TRAINING_SETS, "strokes"], [*TRAINING_SETS.values(), 5])[0]

    def _real(self, character: str, source: str) -> Image.Image:
        source = source if character.isdigit() and source in self._sets else "bhmsds"
        glyph = self._sets[source].pick(character, self._dice)
        if source == "swiss_train":
            return glyph.filter(ImageFilter.MaxFilter(3)) if self._dice.random() < 0.1 else glyph
        if character in "-." or not self._paring:
            return glyph
        # These were written with a broad pen, so most are pared down to the middle of their strokes.
        large = glyph.resize((2 * glyph.width, 2 * glyph.height), Image.Resampling.BICUBIC)
        soft = np.asarray(large.filter(ImageFilter.GaussianBlur(1.4)), np.float32)
        return Image.fromarray(
            (255 * np.clip(soft / soft.max() * 1.1, 0, 1) ** self._paring).astype(np.uint8)
        )


@cache
def _drawn(character: str, seed: int) -> Image.Image:
    dice = Random(f"{character} {seed}")
    pen = dice.uniform(0.12, 0.35) if character in ",°" else dice.uniform(0.035, 0.13)
    return drawn_character(character, dice, pen)
