"""How well `scan` reads real digits on simulated paper, for each kind of capture.

    python -m benchmarks.scanning DATA [--sheets 100] [--held-out] [--keep DIR]

DATA holds the files that training/README.md lists. The digits are the test writers', or with --held-out those
of the writers on whom limits may be tuned. Signs, points, commas, letters and corrections are synthesised.
All the sheets are filled in tidily, and then a third of them again, by students who do not keep to the cells.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from random import Random
from shutil import copytree
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.habits import HABITS, as_written, write
from gradekit.exams.key.model import Sheet
from gradekit.scanning.cell_reading import CONFIDENT
from gradekit.scanning.printings import Field
from gradekit.scanning.simulation.captures import CAPTURES
from gradekit.scanning.simulation.filling import Paper
from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices
from gradekit.services.scanning.scan import scan
from gradekit.services.scanning.simulated import printed_pages
from gradekit.values.rational import decimal
from training.glyphs import HELD_OUT, GlyphSet, writers_of

TEMPLATES = ("cantilever/uniform_load", "simply_supported/point_load", "overhang/tip_load", "gerber/two_span")
# Carried-forward credit is off, so that an answer is right exactly if it is within 1 % of the key.
EXAM = 'title = "Scans"\nseed = "scans"\nscan = true\ncompact = true\n'
EXAM += "[grading]\ncredit = { carried_forward = 0 }\n"
EXAM += "".join(f'[[problems]]\ntemplate = "{name}"\npoints = 10\n' for name in TEMPLATES)
KINDS = {"right": 50, "corrected": 4, "near miss": 20, "wrong": 4, "overwritten": 15, "struck out": 7}


class Plan(NamedTuple):
    """What a student writes in the end, and the right answer, which they may have written first."""

    kind: str
    text: str
    right: str
    habit: str = ""


def number(text: str) -> float | None:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def near_misses(text: str) -> list[str]:
    """Every answer that differs in its sign or in one digit, and by more than twice the tolerance."""
    changed = [
        text[:i] + new + text[i + 1 :] for i, old in enumerate(text) if old.isdigit() for new in "0123456789"
    ]
    value = float(text)
    others = [text[1:] if value < 0 else f"-{text}", *changed]
    return [other for other in others if abs(float(other) - value) > 0.02 * abs(value)]


def plans(sheet: Sheet, capture: str) -> Iterator[tuple[str, Plan]]:
    dice = Random(f"{sheet.code} {capture}")
    figures, mark = dice.choice((3, 4, 4)), dice.choice(".,")
    for part in sheet.parts:
        text = right = decimal(part.value, figures)
        kind = dice.choices(list(KINDS), list(KINDS.values()))[0]
        if kind in ("near miss", "overwritten"):
            sign, *digits = near_misses(right)
            text = sign if kind == "near miss" and dice.random() < 0.25 else dice.choice(digits)
        elif kind == "wrong":
            text = f"{float(right) * dice.uniform(1.1, 3):.3f}"
        yield part.id, Plan(kind, text.replace(".", mark), right.replace(".", mark))


def untidy_plans(sheet: Sheet, capture: str) -> Iterator[tuple[str, Plan]]:
    dice = Random(f"{sheet.code} {capture} untidy")
    for part in sheet.parts:
        habit, mark, right = dice.choice(list(HABITS)), dice.choice(".,"), decimal(part.value, 4)
        text = as_written(habit, right, dice.choice(near_misses(right)), dice)
        kind = "right" if text == right else "wrong"
        yield part.id, Plan(kind, text.replace(".", mark), right.replace(".", mark), habit)


@cache
def hand(path: Path, writer: str) -> GlyphSet:
    return GlyphSet(path, [writer])


def make_page(
    pdf: Path, digits: Path, capture: str, job: tuple[Path, int, str, list[tuple[Field, Plan]]]
) -> None:
    file, index, writer, answers = job
    dice = Random(f"{capture} {index}")
    paper = Paper(pdf, index, dice, hand(digits, writer).pick)
    for field, (kind, text, right, habit) in answers:
        if habit:
            write(paper, field, text, habit, dice)
        elif kind == "overwritten":
            paper.write(field, right)
            paper.write(
                field, "".join(" " if new == old else new for new, old in zip(text, right, strict=True))
            )
        elif kind in ("struck out", "corrected"):
            paper.write(field, text if kind == "struck out" else text[:-1] + "07")
            paper.strike_out(field, len(text))
            paper.write(field, text if kind == "corrected" else "", row=1)
        else:
            paper.write(field, text)
    picture = CAPTURES[capture](paper.picture, dice).rotate(90 * dice.randrange(4), expand=True)
    picture.save(file, "PNG" if picture.mode == "1" else "JPEG", quality=92, compress_level=1)


def measure(
    built: Path, sheets: list[Sheet], digits: Path, writers: list[str], capture: str, is_tidy: bool
) -> Counter[str]:
    planned = {sheet.code: dict((plans if is_tidy else untidy_plans)(sheet, capture)) for sheet in sheets}
    hands = {sheet.code: writers[n % len(writers)] for n, sheet in enumerate(sheets)}
    scans = built.with_name(f"{capture} pages" if is_tidy else f"{capture} untidy pages")
    scans.mkdir(exist_ok=True)
    jobs = [
        (
            scans / f"{code} {index}",
            index,
            hands[code],
            [(field, planned[code][field.part]) for field in fields],
        )
        for code, index, fields in printed_pages(built)
        if code in planned
    ]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as workers:
        new = [job for job in jobs if not job[0].exists()]
        list(workers.map(partial(make_page, built / "sheets.pdf", digits, capture), new))
    with TemporaryDirectory() as spare:
        exam, start = copytree(built, Path(spare, "built")), time.perf_counter()
        state = scan(exam, [scans]).state
        counts = Counter({"seconds": time.perf_counter() - start, "pages": len(jobs)})
    papers = {paper.sheet.code: paper for paper in state.pages.papers}
    for code, paper in papers.items():
        for seen in (seen for page in paper.pages.values() for seen in page):
            counts["placed" if code in seen.source else "misplaced"] += 1
    rows = {row.place: row for row in state.rows}
    for code, part, plan in ((code, *each) for code, parts in planned.items() for each in parts.items()):
        row = rows.get((code, part))
        group = {"corrected": "right", "near miss": "wrong"}.get(plan.kind, plan.kind)
        for name in {group, f"{plan.habit} {group}"}:
            counts[name] += 1
            counts[f"{name} accepted"] += bool(row and row.status == "accepted")
        if row and group in ("right", "wrong"):
            read, text = number(row.answer), plan.text.replace(",", ".")
            counts["read right"] += read == float(text)
            counts[f"{plan.habit} read right"] += read == float(text)
            reading = papers[code].readings(part)[0]
            # Reading never sees the key, so each reading also tells what any other key would have let in.
            if read is not None and reading.chance >= CONFIDENT and not reading.doubt and float(text):
                keys = list(map(float, near_misses(text)))
                counts["expected"] += sum(abs(read - key) <= 0.01 * abs(key) for key in keys) / len(keys)
    return counts


def report(results: dict[str, Counter[str]]) -> None:
    def share(top: str, bottom: str, c: Counter[str]) -> str:
        return f"{100 * c[top] / c[bottom]:.1f} % of {c[bottom]:,}"

    results["all"] = sum(results.values(), Counter())
    for counts in results.values():
        counts["whole"] = counts["right"] + counts["wrong"]
    rows = {
        "whole answers read right": partial(share, "read right", "whole"),
        "right answers accepted": partial(share, "right accepted", "right"),
        "wrong answers accepted": lambda c: f"{c['wrong accepted']} of {c['wrong']:,}",
        "near misses accepted, per 1,000, over all keys": lambda c: (
            f"{1000 * c['expected'] / c['whole']:.2f}"
        ),
        "overwritten, accepted as the old value": partial(share, "overwritten accepted", "overwritten"),
        "struck out, accepted": partial(share, "struck out accepted", "struck out"),
        "pages placed": lambda c: f"{c['placed']} of {c['pages']}",
        "pages given to the wrong sheet": lambda c: str(c["misplaced"]),
        "seconds a page": lambda c: f"{c['seconds'] / c['pages']:.2f}",
    }
    print("| |", " | ".join(results), "|")
    for name, cell in rows.items():
        print("|", name, "|", " | ".join(map(cell, results.values())), "|")


def report_habits(results: dict[str, Counter[str]]) -> None:
    total = sum(results.values(), Counter())
    print("| habit | answers | read right:", " | ".join(results), "| all | right accepted | wrong accepted |")
    for habit in (*HABITS, ""):
        read, right, wrong = (f"{habit} {what}".strip() for what in ("read right", "right", "wrong"))
        shares = (f"{100 * c[read] / max(c[right] + c[wrong], 1):.0f} %" for c in (*results.values(), total))
        accepted = (f"{total[f'{group} accepted']} of {total[group]}" for group in (right, wrong))
        print("|", " | ".join((habit or "all", str(total[right] + total[wrong]), *shares, *accepted)), "|")
    copies = results["copy"]
    print(f"Faint and right on copies: {copies['faint right accepted']} of {copies['faint right']} accepted.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--sheets", type=int, default=100)
    parser.add_argument("--held-out", action="store_true")
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    if not options.data:
        print("Scanning is measured only if the folder of handwriting is given.", file=sys.stderr)
        return
    digits = options.data / ("swiss_train.npz" if options.held_out else "swiss_test.npz")
    writers = list(HELD_OUT) if options.held_out else writers_of(digits)
    with TemporaryDirectory() as spare:
        folder = options.keep or Path(spare)
        folder.mkdir(exist_ok=True)
        (folder / "exam.toml").write_text(EXAM, encoding="utf-8")
        request = BuildRequest(
            folder / "exam.toml", copies=options.sheets, out=folder / "built", pages=PageChoices("typst")
        )
        sheets = list(build(request).key.sheets)
        for is_tidy, some in ((True, sheets), (False, sheets[: len(sheets) // 3 + 1])):
            run = partial(measure, folder / "built", some, digits, writers)
            (report if is_tidy else report_habits)({capture: run(capture, is_tidy) for capture in CAPTURES})


if __name__ == "__main__":
    main()
