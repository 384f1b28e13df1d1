"""What a scanner, a phone and a black-and-white copier make of a page."""

import io
from collections.abc import Callable
from itertools import pairwise, product
from math import cos, pi, sin
from random import Random

import numpy as np
from PIL import Image, ImageFilter

from gradekit.scanning.simulation.filling import SCALE


def scanned(page: Image.Image, dice: Random, dpi: int = 0) -> Image.Image:
    """Grey, at 150 to 300 dpi unless told, a little askew."""
    grey = _placed(
        page, dice, dpi or dice.choice((150, 200, 300)), turn=0.02, slant=0, bow=1, border=0.005, ground=235
    )
    return _as_jpeg(_grainy(grey.filter(ImageFilter.GaussianBlur(0.6)), dice, 0.96, 3), dice.randint(60, 85))


def photographed(page: Image.Image, dice: Random) -> Image.Image:
    """Simulate a photo on a desk, at 2.5 to 8 million pixels: bowed, slanted, blurred and unevenly lit."""
    dpi = dice.uniform(140, 250)
    grey = _placed(page, dice, dpi, turn=0.06, slant=0.05, bow=4, border=0.09, ground=dice.randint(40, 150))
    grey = grey.filter(ImageFilter.GaussianBlur(dpi * dice.uniform(0.003, 0.0055)))
    lamps = Image.fromarray(
        np.array([[dice.uniform(0.55, 0.95) for _ in range(3)] for _ in range(4)], np.float32)
    )
    light = np.asarray(lamps.resize(grey.size, Image.Resampling.BICUBIC))
    return _as_jpeg(_grainy(grey, dice, light, 4), dice.randint(60, 90))


def copied(page: Image.Image, dice: Random) -> Image.Image:
    """Simulate a black-and-white copy at 200 or 300 dpi, with specks. What is too pale is lost."""
    grey = _placed(page, dice, dice.choice((200, 300)), turn=0.02, slant=0, bow=1, border=0.005, ground=255)
    levels = np.asarray(_grainy(grey.filter(ImageFilter.GaussianBlur(0.6)), dice, 1, 6))
    specks = np.random.default_rng(dice.getrandbits(32)).random(levels.shape, np.float32) < 1e-4
    return Image.fromarray((levels > 255 * dice.uniform(0.65, 0.8)) & ~specks)


CAPTURES: dict[str, Callable[[Image.Image, Random], Image.Image]] = {
    "scan": scanned,
    "photo": photographed,
    "copy": copied,
}


def _placed(
    page: Image.Image,
    dice: Random,
    dpi: float,
    *,
    turn: float,
    slant: float,
    bow: float,
    border: float,
    ground: int,
) -> Image.Image:
    """Lay a page askew. The most `turn` is in radians, `bow` in points, and `slant` and `border` in pages."""
    scale = dpi / 72 / SCALE
    page = page.resize((round(page.width * scale), round(page.height * scale)), Image.Resampling.BILINEAR)
    width, height = (round(side * (1 + 2 * border)) for side in page.size)
    angle, (lean, tilt) = (
        dice.uniform(-turn, turn),
        (dice.uniform(-slant, slant) / height * 2 for _ in range(2)),
    )
    sway, sag = (dice.uniform(-bow, bow) * dpi / 72 for _ in range(2))

    def on_page(x: float, y: float) -> tuple[float, float]:
        u, v = x - width / 2, y - height / 2
        depth = 1 + lean * u + tilt * v
        u, v = (u * cos(angle) - v * sin(angle)) / depth, (u * sin(angle) + v * cos(angle)) / depth
        return u + page.width / 2 + sway * sin(pi * y / height), v + page.height / 2 + sag * sin(
            pi * x / width
        )

    edges = [round(max(width, height) * n / 12) for n in range(13)]
    mesh = [
        ((x0, y0, x1, y1), (*on_page(x0, y0), *on_page(x0, y1), *on_page(x1, y1), *on_page(x1, y0)))
        for (x0, x1), (y0, y1) in product(pairwise(edges), repeat=2)
    ]
    return page.transform(
        (width, height), Image.Transform.MESH, mesh, Image.Resampling.BILINEAR, fillcolor=ground
    )


def _grainy(grey: Image.Image, dice: Random, light: float | np.ndarray, grain: float) -> Image.Image:
    noise = np.random.default_rng(dice.getrandbits(32)).standard_normal((grey.height, grey.width), np.float32)
    return Image.fromarray(
        (np.asarray(grey, np.float32) * light + grain * noise).clip(0, 255).astype(np.uint8)
    )


def _as_jpeg(grey: Image.Image, quality: int) -> Image.Image:
    grey.save(file := io.BytesIO(), "JPEG", quality=quality)
    return Image.open(file)
