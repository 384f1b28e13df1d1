"""Trains the network, and writes its weights into the package.

    python -m training.train DATA

DATA is a folder with the files that README.md lists. The test writers' file is never opened.
"""

import argparse
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from gradekit.scanning import network
from gradekit.scanning.cell_views import VIEW_PIXELS
from training.glyphs import HELD_OUT, TRAINING_SETS, GlyphSet, writers_of
from training.rows import CELLS, Row

_CHANNELS = (4, 32, 32, 64, 64, 96)
_BATCH, _STEPS_A_ROUND, _ROWS_AT_ONCE = 128, 150, 1000
Samples = tuple[np.ndarray, np.ndarray]


def new_network() -> nn.Sequential:
    layers: list[nn.Module] = []
    for into, out, stride in zip(_CHANNELS, _CHANNELS[1:], network.STRIDES, strict=False):
        layers += [nn.Conv2d(into, out, 3, stride, 1, bias=False), nn.BatchNorm2d(out), nn.ReLU(inplace=True)]
    head = [nn.Linear(16 * _CHANNELS[-1], 192), nn.ReLU(), nn.Linear(192, len(network.CHARACTERS))]
    return nn.Sequential(*layers, nn.Flatten(), *head)


@cache
def _sets(data: Path) -> dict[str, GlyphSet]:
    writers = set(writers_of(data / "swiss_train.npz")) - set(HELD_OUT)
    return {
        name: GlyphSet(data / f"{name}.npz", writers if "swiss" in name else None) for name in TRAINING_SETS
    }


def samples(data: Path, seed: int) -> Samples:
    dice = Random(seed)
    made = [sample for _ in range(_ROWS_AT_ONCE) for sample in Row(_sets(data), dice).samples()]
    labels = [network.CHARACTERS.index(label) for _, label in made]
    return np.array([view for view, _ in made], np.float16), np.array(labels)


def _bent(views: torch.Tensor) -> torch.Tensor:
    """Bend each view a little, so that no sample is seen twice alike."""
    count, size = len(views), (VIEW_PIXELS, VIEW_PIXELS)
    turned = torch.eye(2, 3) + 0.05 * torch.randn(count, 2, 3)
    wobble = functional.interpolate(0.045 * torch.randn(count, 2, 4, 4), size, mode="bilinear")
    grid = functional.affine_grid(turned, list(views.shape), align_corners=False) + wobble.permute(0, 2, 3, 1)
    return functional.grid_sample(views, grid, padding_mode="border", align_corners=False)


def training(fresh: Iterator[Samples], room: int, rounds: int) -> Iterator[nn.Sequential]:
    """Yield the network after each round. While there are any, each round adds fresh samples to the old."""
    torch.manual_seed(0)
    views = torch.empty(room, _CHANNELS[0], VIEW_PIXELS, VIEW_PIXELS, dtype=torch.float16)
    labels, count = torch.empty(room, dtype=torch.long), 0
    model = new_network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(model.parameters(), weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, 2.5e-3, rounds * _STEPS_A_ROUND, pct_start=0.05, anneal_strategy="linear"
    )
    for number in range(rounds):
        if more := next(fresh, None):
            start, count = count, count + len(more[1])
            views[start:count], labels[start:count] = map(torch.from_numpy, more)
        total = 0.0
        for batch in torch.randint(count, (_STEPS_A_ROUND, _BATCH)):
            shown = views[batch].float()
            # Bending blurs, so some are left as reading will see them.
            shown[_BATCH // 3 :] = _bent(shown[_BATCH // 3 :])
            scores = model.train()(shown.to(memory_format=torch.channels_last))
            loss = functional.cross_entropy(scores, labels[batch])
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        print(f"round {number + 1}: loss {total / _STEPS_A_ROUND:.4f}", flush=True)
        yield model.eval()


def save(model: nn.Sequential, path: Path) -> None:
    """Each normalising layer is folded into the one before it, so reading needs none."""
    layers: list[nn.Module] = []
    for layer in model:
        if isinstance(layer, nn.BatchNorm2d):
            layers[-1] = nn.utils.fuse_conv_bn_eval(layers[-1], layer)
        elif isinstance(layer, nn.Conv2d | nn.Linear):
            layers.append(layer)
    weights = {
        f"{name}{number}": np.ascontiguousarray(values.detach().numpy(), np.float16)
        for number, layer in enumerate(layers)
        for name, values in layer.named_parameters()
    }
    np.savez_compressed(path, **weights)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rounds", type=int, default=140)
    parser.add_argument("--out", type=Path, default=Path(network.__file__).with_name(network.WEIGHTS_NAME))
    options = parser.parse_args()
    lots = range(options.rounds // 3 + 1)
    # One core makes samples while another learns.
    torch.set_num_threads(1)
    with ProcessPoolExecutor(1) as pool:
        fresh = pool.map(partial(samples, options.data), lots)
        for model in training(fresh, len(lots) * _ROWS_AT_ONCE * CELLS, options.rounds):
            save(model, options.out)


if __name__ == "__main__":
    main()
