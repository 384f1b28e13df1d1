"""Real handwritten characters, from the public sets that the model card credits."""

from collections.abc import Collection
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image

# How often a digit comes from each set. The Swiss ones are most like writing in a cell.
TRAINING_SETS = {"swiss_train": 34, "mnist": 40, "pendigits": 18, "bhmsds": 8}
# Writers of swiss_train who are not trained on, so that the limit of confidence can be chosen on them.
HELD_OUT = ("0007_CH3M", "0014_CH3F")


class GlyphSet:
    """One .npz file, with `x` (ink high), `y` (labels) and perhaps `writer`."""

    def __init__(self, path: Path, writers: Collection[str] | None = None) -> None:
        data = np.load(path)
        labels, self._pictures = data["y"], data["x"]
        kept = self._pictures.max((1, 2)) > 40
        if writers is not None:
            kept &= np.isin(data["writer"], list(writers))
        self.places = {str(label): np.flatnonzero(kept & (labels == label)) for label in set(labels)}

    def pick(self, character: str, dice: Random) -> Image.Image:
        """Its ink, bright on black and cut to size, as dark as it was written."""
        places = self.places[character]
        ink = self._pictures[places[dice.randrange(len(places))]]
        rows, columns = np.nonzero(ink > 0.25 * ink.max())
        top, left = max(rows.min() - 1, 0), max(columns.min() - 1, 0)
        return Image.fromarray(ink[top : rows.max() + 2, left : columns.max() + 2])


def writers_of(path: Path) -> list[str]:
    return sorted(map(str, set(np.load(path)["writer"])))
