"""Trains the network, and writes its weights into the package.

    python -m training.train DATA [--rounds 130] [--refine WEIGHTS] [--seed 0]

DATA is a folder with the files that README.md lists. The test writers' file is never opened.
"""

import argparse
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from gradekit.scanning import network
from gradekit.scanning.network import CHARACTERS, LAYERS, SLICE
from training.glyphs import HELD_OUT, TRAINING_SETS, GlyphSet, writers_of
from training.rows import Row

# Making a row takes about as long as learning from it, so each is used several times.
_BATCH, _STEPS_A_ROUND, _NEW_ROWS_A_ROUND, _ROWS_KEPT = 24, 100, 700, 25_000
_KERNEL_RATE, _OTHER_RATE = 4e-3, 3e-3
# The size of a kernel's weights at which its rate suits it.
_KERNEL_SIZE = 0.06
# The label of a slice that is so near a character's middle that it may have the character or not.
_EITHER = -100


class Sample(NamedTuple):
    """A view in bytes, its characters, and the character of each slice."""

    view: torch.Tensor
    characters: torch.Tensor
    slices: torch.Tensor


class Reader(nn.Module):
    """The network of `network.LAYERS`, with a normalising layer after each convolution."""

    def __init__(self) -> None:
        super().__init__()
        depths = [3, *(layer.channels for layer in LAYERS)]
        self.convolutions = nn.ModuleList(
            nn.Conv2d(
                into, each.channels, each.kernel, each.stride, each.padding, (1, each.spread), bias=False
            )
            for into, each in zip(depths, LAYERS, strict=False)
        )
        self.norms = nn.ModuleList(nn.BatchNorm2d(depth) for depth in depths[1:])
        # Each column of the last layer is two slices wide.
        self.head = nn.Linear(depths[-1], 2 * len(CHARACTERS))

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        for layer, convolution, norm in zip(LAYERS, self.convolutions, self.norms, strict=True):
            made = functional.relu(norm(convolution(values)), inplace=True)
            values = values + made if layer.is_added else made
        scores: torch.Tensor = self.head(values[:, :, 0].transpose(1, 2))
        return scores.reshape(len(values), -1, len(CHARACTERS))


def sample(sets: Mapping[str, GlyphSet], dice: Random) -> Sample:
    view, labels = Row(sets, dice).sample()
    slices = torch.zeros(view.shape[2] // SLICE, dtype=torch.long)
    middles = [min(max(int(x / SLICE), 0), len(slices) - 1) for x, _ in labels]
    characters = [CHARACTERS.index(label) for _, label in labels]
    for middle in middles:
        slices[max(middle - 1, 0) : middle + 2] = _EITHER
    slices[middles] = torch.tensor(characters, dtype=torch.long)
    return Sample(torch.from_numpy((255 * view).astype(np.uint8)), torch.tensor(characters).long(), slices)


def _bent(views: torch.Tensor) -> torch.Tensor:
    """Bend each view a little, so that no sample is seen twice alike."""
    count, _, height, width = views.shape
    pixels = torch.tensor([2 / width, 2 / height]).view(1, 2, 1, 1)
    wobble = functional.interpolate(torch.randn(count, 2, 5, 20) * pixels, (height, width), mode="bilinear")
    grid = functional.affine_grid(torch.eye(2, 3)[None], [1, 1, height, width], align_corners=False)
    return functional.grid_sample(views, grid + wobble.permute(0, 2, 3, 1), align_corners=False)


def _loss(model: Reader, batch: list[Sample], anchoring: float) -> torch.Tensor:
    """How unlikely the rows' texts are (CTC), and with `anchoring` how unlikely their places are."""
    shown = torch.stack([each.view for each in batch]) / 255
    # Bending blurs, so some are left as reading will see them.
    shown[_BATCH // 2 :] = _bent(shown[_BATCH // 2 :])
    with torch.autocast("cpu", torch.bfloat16):
        scores = model(shown.to(torch.bfloat16, memory_format=torch.channels_last))
    logs, texts = scores.float().log_softmax(2), [each.characters for each in batch]
    lengths = [logs.shape[1]] * len(batch), [len(text) for text in texts]
    spelling = functional.ctc_loss(logs.transpose(0, 1), torch.cat(texts), *lengths, reduction="sum")
    slices = torch.cat([each.slices for each in batch])
    placing = functional.nll_loss(logs.flatten(0, 1), slices, ignore_index=_EITHER, reduction="sum")
    return (spelling + anchoring * placing) / len(batch)


def _step_kernels(kernels: list[nn.Parameter], speeds: list[torch.Tensor], rate: float) -> None:
    """A step of Muon, which learns from far fewer rows than Adam: each direction of a kernel moves alike."""
    for kernel, speed in zip(kernels, speeds, strict=True):
        slope = kernel.grad if kernel.grad is not None else torch.zeros_like(kernel)
        step = slope.lerp(speed.lerp_(slope, 0.08), 0.92).reshape(len(kernel), -1).bfloat16()
        step = step / (step.norm() + 1e-7)
        for _ in range(5):
            square = step @ step.T
            step = 3.4445 * step + (2.0315 * square @ square - 4.775 * square) @ step
        size = 0.2 * max(step.shape) ** 0.5
        kernel.data.mul_(1 - 0.1 * rate).sub_(step.view(kernel.shape), alpha=rate * size)
        kernel.grad = None


@torch.no_grad()
def _take_up(model: Reader, path: Path, samples: list[Sample]) -> None:
    """Undo `save`: set each normalising layer to give back, on these samples, what it takes away."""
    stored = {name: torch.from_numpy(values).float() for name, values in np.load(path).items()}
    values = torch.stack([each.view for each in samples]) / 255
    for number, (layer, convolution, norm) in enumerate(
        zip(LAYERS, model.convolutions, model.norms, strict=True)
    ):
        kernel = convolution.weight.copy_(stored[f"weight{number}"])
        summed = convolution(values) + stored[f"bias{number}"].view(-1, 1, 1)
        norm.weight.copy_(summed.std((0, 2, 3)))
        norm.bias.copy_(summed.mean((0, 2, 3)))
        kernel *= _KERNEL_SIZE / kernel.square().mean((1, 2, 3), keepdim=True).sqrt().clamp(1e-6)
        values = values + summed.relu() if layer.is_added else summed.relu()
    model.head.weight.copy_(stored[f"weight{len(LAYERS)}"])
    model.head.bias.copy_(stored[f"bias{len(LAYERS)}"])


def training(sets: Mapping[str, GlyphSet], rounds: int, seed: int, earlier: Path | None) -> Iterator[Reader]:
    """Yield the network after each round, from nothing or from `earlier` weights."""
    torch.manual_seed(0)
    dice, samples = Random(seed), list[Sample]()
    model = Reader().to(memory_format=torch.channels_last)
    if earlier:
        samples = [sample(sets, dice) for _ in range(6 * _NEW_ROWS_A_ROUND)]
        _take_up(model, earlier, samples[:300])
    kernels = list(model.convolutions.parameters())
    speeds = [torch.zeros_like(kernel) for kernel in kernels]
    optimiser = torch.optim.AdamW([*model.norms.parameters(), *model.head.parameters()], fused=True)
    for number in range(rounds):
        samples = samples[-_ROWS_KEPT:] + [sample(sets, dice) for _ in range(_NEW_ROWS_A_ROUND)]
        total = 0.0
        for step in range(number * _STEPS_A_ROUND, (number + 1) * _STEPS_A_ROUND):
            share = min((step + 1) / 50, 1, 1.4 * (1 - step / (rounds * _STEPS_A_ROUND)))
            share, anchoring = (0.2 * share, 0.02) if earlier else (share, max(0.1, 1 - step / 1000))
            loss = _loss(model.train(), dice.sample(samples, _BATCH), anchoring)
            optimiser.zero_grad()
            loss.backward()
            optimiser.param_groups[0]["lr"] = share * _OTHER_RATE
            optimiser.step()
            _step_kernels(kernels, speeds, share * _KERNEL_RATE)
            total += loss.item()
        print(f"round {number + 1}: loss {total / _STEPS_A_ROUND:.4f}", flush=True)
        yield model.eval()


def save(model: Reader, path: Path) -> None:
    """Each normalising layer is folded into the one before it, so reading needs none."""
    layers = [*map(nn.utils.fuse_conv_bn_eval, model.convolutions, model.norms), model.head]
    weights = {
        f"{name}{number}": np.ascontiguousarray(values.detach().numpy(), np.float16)
        for number, layer in enumerate(layers)
        for name, values in layer.named_parameters()
    }
    np.savez_compressed(path, **weights)


def average(earlier: Path, path: Path) -> None:
    """The mean of the weights before and after refining suits unseen writers better than either."""
    with np.load(earlier) as old, np.load(path) as new:
        weights = {name: ((old[name].astype(np.float32) + new[name]) / 2).astype(np.float16) for name in new}
    np.savez_compressed(path, **weights)


def training_sets(data: Path) -> dict[str, GlyphSet]:
    writers = set(writers_of(data / "swiss_train.npz")) - set(HELD_OUT)
    return {
        name: GlyphSet(data / f"{name}.npz", writers if "swiss" in name else None) for name in TRAINING_SETS
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rounds", type=int, default=130)
    parser.add_argument("--refine", type=Path, help="weights to go on from, in smaller steps")
    parser.add_argument("--seed", type=int, default=0, help="another one makes other rows")
    parser.add_argument("--out", type=Path, default=Path(network.__file__).with_name(network.WEIGHTS_NAME))
    options = parser.parse_args()
    torch.set_num_threads(1)
    for model in training(training_sets(options.data), options.rounds, options.seed, options.refine):
        save(model, options.out)
    if options.refine:
        average(options.refine, options.out)


if __name__ == "__main__":
    main()
