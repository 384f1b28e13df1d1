"""What any scanner, phone or copier might make of a strip of paper. It is harsher than the benchmark's."""

import io
from math import exp, log
from random import Random

import numpy as np
from PIL import Image, ImageFilter


def captured(page: Image.Image, darkness: float, dice: Random) -> Image.Image:
    """In grey or in black and white, whose threshold may lose much of writing of this `darkness`."""
    noise, scale = np.random.default_rng(dice.getrandbits(32)), exp(dice.uniform(log(0.58), log(1.4)))
    seen = page.resize((round(page.width * scale), round(page.height * scale)), Image.Resampling.BILINEAR)
    if blur := dice.choice((0, 0.7, 0.7, 1.1, dice.uniform(1, 1.9))):
        seen = seen.filter(ImageFilter.GaussianBlur(blur * scale))
    grey = np.asarray(seen, np.float32) / 255
    grain = noise.standard_normal(grey.shape, np.float32) * dice.choice((0, 0.008, 0.02, 0.03))
    if dice.random() < 0.38:
        level = min(0.88, max(0.45, 1 - darkness * dice.uniform(0.2, 0.8 - 0.2 * blur)))
        white = grey + grain > level
        if dice.random() < 0.06:
            white = np.asarray(_as_picture(1.05 * grey + grain).convert("1"))
        specks = noise.random(grey.shape, np.float32) < dice.choice((0, 0, 1e-4, 1e-4, 5e-4, 2e-3))
        seen = _as_picture(white & ~specks)
    else:
        black = dice.uniform(0, 0.2)
        seen = _as_picture(black + (1 - black) * grey * _light(seen.size, noise, dice) + grain)
    if dice.random() < 0.5:
        seen.save(file := io.BytesIO(), "JPEG", quality=dice.randint(35, 92))
        seen = Image.open(file)
    return seen.resize(page.size, dice.choice((Image.Resampling.BICUBIC, Image.Resampling.BILINEAR)))


def _light(size: tuple[int, int], noise: np.random.Generator, dice: Random) -> np.ndarray:
    """Uneven, and sometimes with the edge of a shadow."""
    lamps = Image.fromarray(noise.uniform(dice.choice((0.7, 0.9, 0.99)), 1, (2, 3)).astype(np.float32))
    light = np.asarray(lamps.resize(size, Image.Resampling.BILINEAR)) * dice.uniform(0.6, 1.05)
    if dice.random() < 0.07:
        edge = np.arange(size[0]) + dice.gauss(0, 2) * np.arange(size[1])[:, None] - dice.randrange(size[0])
        light *= 1 - dice.uniform(0.1, 0.45) * np.clip(edge / dice.uniform(8, 60), 0, 1)
    return light


def _as_picture(levels: np.ndarray) -> Image.Image:
    return Image.fromarray((255 * np.clip(levels, 0, 1)).astype(np.uint8))
