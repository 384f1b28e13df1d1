"""Which part each question of a file asks for: by the user's word, by its label, or by its position."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from gradekit.errors import GradekitError, counted, listed, quoted
from gradekit.lms.headings import IDENTITY, role_of
from gradekit.lms.responses.corrections import IGNORE, Corrections
from gradekit.lms.responses.entries import Box, Download, Response
from gradekit.lms.responses.labels import LABEL, Label, cloze_blanks, flattened, label_in
from gradekit.lms.responses.student_files import STUDENT_FILES
from gradekit.problems.codes import is_well_formed, tidy_code
from gradekit.problems.key import Key


@dataclass
class BoxMap:
    """`roles` holds the questions that ask who the student is."""

    labels: dict[Box, Label] = field(default_factory=dict)
    roles: dict[Box, str] = field(default_factory=dict)
    unused: list[Box] = field(default_factory=list)
    by_position: bool = False


def parts_by_problem(key: Key) -> dict[int, list[str]]:
    return {problem.number: [part.id for part in problem.parts] for problem in key.sheets[0].problems}


def blanks_of(response: Response) -> tuple[str, ...]:
    return response.blanks or cloze_blanks(response.text)


def map_boxes(download: Download, key: Key, corrections: Corrections) -> BoxMap:
    parts = parts_by_problem(key)
    typed: dict[Box, list[Response]] = {}
    for response in (response for entry in download.entries for response in entry.responses):
        samples = typed.setdefault(response.box, [])
        if response.text and len(samples) < 50:
            samples.append(response)
    # Moodle leaves the question text out of the row of a student who made no attempt.
    worded = {box.number for box in typed if box.question}
    boxes = [box for box in typed if box.question or typed[box] or box.number not in worded]
    mapping, corrected, open_boxes = BoxMap(), set(), []
    for box in sorted(boxes, key=lambda box: box.number):
        label = label_in(box.wording) if _is_worded(box, download) else None
        if target := corrections.for_box(box):
            corrected.add(box)
            _correct(mapping, box, target, label)
        elif label and (label.code or (label.parts_in(parts) and not label.weak)):
            mapping.labels[box] = label
        elif role := _role(box, typed[box]):
            mapping.roles[box] = role
        else:
            open_boxes.append(box)
    if download.layout is not STUDENT_FILES:
        _settle_rivals(mapping, corrected, download)
    _map_the_rest(mapping, open_boxes, typed, download, parts)
    mapping.unused = [
        box for box in (*mapping.unused, *open_boxes) if box not in mapping.labels and typed[box]
    ]
    if not mapping.labels and (any(typed.values()) or _has_no_boxes(download)):
        raise _unmapped(download, open_boxes, parts)
    return mapping


def _has_no_boxes(download: Download) -> bool:
    return bool(download.entries) and not any(entry.responses or entry.fault for entry in download.entries)


def _is_worded(box: Box, download: Download) -> bool:
    """An LMS's own "Response 2" or "Q 2" is a position in the quiz, and not a label."""
    return bool(box.question) or not download.layout.mend


def _correct(mapping: BoxMap, box: Box, target: str, own: Label | None) -> None:
    if target in IDENTITY:
        mapping.roles[box] = target
    elif target != IGNORE and (label := label_in(target)):
        mapping.labels[box] = Label(label.number, label.letter, own.code if own else "")


def _role(box: Box, samples: list[Response]) -> str:
    wording = flattened(box.wording)
    texts = [(blanks_of(response) or (response.text,))[0] for response in samples]
    codes = sum(is_well_formed(code := tidy_code(text)) and code[0].isalpha() for text in texts)
    if 2 * codes > len(texts) or (len(wording) < 300 and "sheet code" in wording.lower()):
        return "sheet"
    role = role_of(wording.replace("_", " "))
    return role if role in IDENTITY else ""


def _settle_rivals(mapping: BoxMap, corrected: set[Box], download: Download) -> None:
    """Of "1a" and "1a marks", the first is the answer. Between other rivals the user must choose."""
    rivals: dict[str, list[Box]] = defaultdict(list)
    for box, label in mapping.labels.items():
        if not label.code:
            rivals[str(label)].append(box)
    for name, boxes in rivals.items():
        chosen = [box for box in boxes if box in corrected]
        if len(boxes) == 1 or (
            not chosen and (any(box.question for box in boxes) or not download.layout.in_order)
        ):
            continue
        chosen = chosen or [box for box in boxes if LABEL.fullmatch(box.heading)]
        if len({box.number for box in chosen}) != 1 and len({box.question or box for box in chosen}) != 1:
            first, second = (chosen or boxes)[0], (chosen or boxes)[-1]
            raise GradekitError(
                f"columns {first.number} ({quoted(first.wording, 30)}) and {second.number} "
                f"({quoted(second.wording, 30)}) are both for {name}. "
                f'Leave one out: --column "{second.number}={IGNORE}".'
            )
        for box in set(boxes) - set(chosen):
            del mapping.labels[box]
            mapping.unused.append(box)


def _map_the_rest(
    mapping: BoxMap,
    boxes: list[Box],
    typed: dict[Box, list[Response]],
    download: Download,
    parts: dict[int, list[str]],
) -> None:
    def is_whole(label: Label, box: Box) -> bool:
        counts = {len(blanks_of(response)) for response in typed[box]}
        size = len(parts[label.number])
        return bool(label.letter) or size == 1 or not counts or size in counts or download.layout.commas

    taken = {part for label in mapping.labels.values() for part in label.parts_in(parts)}
    weak = {box: label for box in boxes if _is_worded(box, download) and (label := label_in(box.wording))}
    weak = {box: label for box, label in weak.items() if label.parts_in(parts) and is_whole(label, box)}
    weak = {box: label for box, label in weak.items() if not taken & set(label.parts_in(parts))}
    distinct = len(set(weak.values())) == len({box.wording for box in weak})
    if not (distinct and len(weak) == len(boxes)):
        for order in _orders(parts):
            placed = _by_position(mapping, boxes, download, order)
            if placed and all(is_whole(label, box) for box, label in placed.items()):
                mapping.labels |= placed
                mapping.by_position = True
                return
        # Among questions that are not understood, only a short heading is trusted.
        short = {box: label for box, label in weak.items() if len(box.wording) < 30}
        weak = {box: label for box, label in short.items() if label.letter or mapping.labels}
    if distinct:
        mapping.labels |= weak


def _orders(parts: dict[int, list[str]]) -> Iterator[list[Label]]:
    yield [Label(number, part[-1]) for number, ids in parts.items() for part in ids]
    yield [Label(number) for number in parts]


def _by_position(
    mapping: BoxMap, boxes: list[Box], download: Download, order: list[Label]
) -> dict[Box, Label]:
    """Only if the counts fit exactly, everybody saw the same order, and no label says otherwise."""
    every = sorted([*boxes, *mapping.labels], key=lambda box: box.number)
    if not download.layout.in_order or not len(every) == len({box.number for box in every}) == len(order):
        return {}
    placed = dict(zip(every, order, strict=True))
    stated = {box: label for box in boxes if (label := label_in(box.wording)) and _is_meant(box, label)}
    agreed = all(placed[box] == label for box, label in (stated | mapping.labels).items())
    return {box: placed[box] for box in boxes} if agreed else {}


def _is_meant(box: Box, label: Label) -> bool:
    """Whether it is surely a label, if not one of this exam's. The start of "5m beam" is not."""
    return not label.weak and bool(
        LABEL.fullmatch(box.wording) or not box.wording[:1].isdigit() or label.letter < "g"
    )


def _unmapped(download: Download, boxes: list[Box], parts: dict[int, list[str]]) -> GradekitError:
    ids = [part for problem in parts.values() for part in problem]
    exam = f"{counted(len(ids), 'part')} ({ids[0]} to {ids[-1]}) in {counted(len(parts), 'problem')}"
    if not boxes:
        return GradekitError(
            f"it has no column of answers. Head one with each part's label, such as {ids[0]}."
        )
    count = len({box.number for box in boxes})
    shown = listed(quoted(flattened(box.wording), 30) for box in boxes[:3])
    foreign = all(
        (label := label_in(box.wording)) and label.letter and _is_meant(box, label) for box in boxes
    )
    if foreign:
        return GradekitError(f"it has answers to {shown}, but this exam has {exam}. Is it from another exam?")
    cause = f"the exam has {exam}"
    example = str(boxes[0].number)
    if count < len(boxes) or not download.layout.in_order:
        cause, example = "they are not in one order for everybody", flattened(boxes[0].wording)[:40]
    fetch = download.layout.mend if not any(box.question for box in boxes) else ""
    return GradekitError(
        f"its {counted(count, 'question')} ({shown}{', ...' * (len(boxes) > 3)}) cannot be tied to parts: "
        f"they have no labels such as {ids[0]}, and {cause}. "
        f'{f"{fetch} Or say" if fetch else "Say"} what each is, as in --column "{example}={ids[0]}".'
    )
