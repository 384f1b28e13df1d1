"""Which part each question of a file asks for: by the user's word, by its label, or by its position."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gradekit.errors import Conflict, GradekitError, Missing, UnknownName, counted, listed, quoted
from gradekit.exams.key.codes import is_well_formed, tidy_code
from gradekit.exams.key.model import Key
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.lms.responses.columns.labels import LABEL, PartLabel, flattened, label_in
from gradekit.lms.responses.columns.positions import Questions, blanks_of, is_meant
from gradekit.lms.responses.entries import AnswerBox, Download, GivenAnswer
from gradekit.lms.responses.layouts.student_files import STUDENT_FILES
from gradekit.tables.headings import IDENTITY, role_of
from gradekit.tables.named_columns import IGNORE


@dataclass
class BoxMap:
    """Which part each answer box is for. `roles` holds the questions that ask who the student is."""

    labels: dict[AnswerBox, PartLabel] = field(default_factory=dict)
    roles: dict[AnswerBox, str] = field(default_factory=dict)
    unused: list[AnswerBox] = field(default_factory=list)
    by_position: bool = False
    corrected: bool = False


def parts_by_problem(key: Key) -> dict[int, list[str]]:
    return {problem.number: [part.id for part in problem.parts] for problem in key.sheets[0].problems}


def map_boxes(download: Download, key: Key, corrections: Corrections) -> BoxMap:
    by_hand = frozenset(part.id for part in key.sheets[0].parts if part.marker == "person")
    questions = Questions(download.layout, _some_typed(download), parts_by_problem(key), by_hand)
    typed, sure = questions.typed, _sure_labels(questions)
    mapping, corrected, open_boxes = BoxMap(), set(), []
    for box in typed:
        if target := corrections.for_box(box):
            corrected.add(box)
            _correct(mapping, box, target, sure.get(box))
        elif box in sure:
            mapping.labels[box] = sure[box]
        elif role := _role(box, typed[box]):
            mapping.roles[box] = role
        else:
            open_boxes.append(box)
    mapping.corrected = any(box in mapping.labels for box in corrected)
    if download.layout is not STUDENT_FILES:
        _settle_rivals(mapping, corrected, download)
    _map_the_rest(mapping, open_boxes, questions, corrected)
    mapping.unused = [b for b in (*mapping.unused, *open_boxes) if b not in mapping.labels and typed[b]]
    if not mapping.labels and (any(typed.values()) or _has_no_boxes(download)):
        raise _unmapped(download, open_boxes, questions.parts)
    return mapping


def _some_typed(download: Download) -> dict[AnswerBox, list[GivenAnswer]]:
    typed: dict[AnswerBox, list[GivenAnswer]] = {}
    for response in (response for entry in download.entries for response in entry.responses):
        samples = typed.setdefault(response.box, [])
        if response.text and len(samples) < 50:
            samples.append(response)
    # Moodle leaves the question text out of the row of a student who made no attempt.
    worded = {box.number for box in typed if box.question}
    boxes = (box for box in typed if box.question or typed[box] or box.number not in worded)
    return {box: typed[box] for box in sorted(boxes, key=lambda box: box.number)}


def _sure_labels(questions: Questions) -> dict[AnswerBox, PartLabel]:
    """Two questions that both say only "Problem 1" are its two parts, and neither is the whole of it."""
    labels = {box: label for box in questions.typed if (label := questions.label(box)) and not label.weak}
    wordings = Counter(label for _, label in {(box.wording, label) for box, label in labels.items()})

    def is_sure(box: AnswerBox, label: PartLabel) -> bool:
        size = len(label.parts_in(questions.parts))
        return size > 0 and not (
            1 < size == wordings[label] and not any(map(blanks_of, questions.typed[box]))
        )

    return {box: label for box, label in labels.items() if label.code or is_sure(box, label)}


def _has_no_boxes(download: Download) -> bool:
    return bool(download.entries) and not any(entry.responses or entry.fault for entry in download.entries)


def _correct(mapping: BoxMap, box: AnswerBox, target: str, own: PartLabel | None) -> None:
    if target in IDENTITY:
        mapping.roles[box] = target
    elif target != IGNORE and (label := label_in(target)):
        mapping.labels[box] = PartLabel(label.number, label.letter, own.code if own else "")


def _role(box: AnswerBox, samples: Sequence[GivenAnswer]) -> str:
    wording = flattened(box.wording)
    texts = [(blanks_of(response) or (response.text,))[0] for response in samples]
    codes = sum(is_well_formed(code := tidy_code(text)) and code[0].isalpha() for text in texts)
    if 2 * codes > len(texts) or (len(wording) < 300 and "sheet code" in wording.lower()):
        return "sheet"
    role = role_of(wording.replace("_", " "))
    return role if role in IDENTITY else ""


def _settle_rivals(mapping: BoxMap, corrected: set[AnswerBox], download: Download) -> None:
    """Settle columns that claim the same part.

    Of "1a" and "1a marks", the first is the answer. Between other rivals the user must choose.
    """
    rivals: dict[str, list[AnswerBox]] = defaultdict(list)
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
            raise Conflict(
                f"columns {first.number} ({quoted(first.wording, 30)}) and {second.number} "
                f"({quoted(second.wording, 30)}) are both for {name}.",
                mend="ignore_column",
                number=second.number,
            )
        for box in set(boxes) - set(chosen):
            del mapping.labels[box]
            mapping.unused.append(box)


def _map_the_rest(
    mapping: BoxMap, boxes: list[AnswerBox], questions: Questions, corrected: set[AnswerBox]
) -> None:
    found = questions.by_weak_label(boxes, mapping.labels)
    if len(found) < len(boxes):
        placed = questions.by_position(boxes, mapping.labels, corrected)
        mapping.by_position = bool(placed)
        # Among questions that are not understood, only a short heading is trusted.
        short = ((box, label) for box, label in found.items() if len(box.wording) < 30)
        found = placed or {box: label for box, label in short if label.letter or mapping.labels}
    mapping.labels |= found


def _unmapped(download: Download, boxes: list[AnswerBox], parts: Mapping[int, list[str]]) -> GradekitError:
    ids = [part for problem in parts.values() for part in problem]
    exam = f"{counted(len(ids), 'part')} ({ids[0]} to {ids[-1]}) in {counted(len(parts), 'problem')}"
    if not boxes:
        return Missing(f"it has no column of answers. Head one with each part's label, such as {ids[0]}.")
    count = len({box.number for box in boxes})
    shown = listed(quoted(flattened(box.wording), 30) for box in boxes[:3])
    foreign = all((label := label_in(box.wording)) and label.letter and is_meant(box, label) for box in boxes)
    if foreign:
        return Conflict(f"it has answers to {shown}, but this exam has {exam}. Is it from another exam?")
    cause = f"the exam has {exam}"
    example = str(boxes[0].number)
    if count < len(boxes) or not download.layout.in_order:
        cause, example = "they are not in one order for everybody", flattened(boxes[0].wording)[:40]
    fetch = download.layout.mend if not any(box.question for box in boxes) else ""
    return UnknownName(
        f"its {counted(count, 'question')} ({shown}{', ...' * (len(boxes) > 3)}) cannot be tied to parts: "
        f"they have no labels such as {ids[0]}, and {cause}. {fetch}".strip(),
        mend="name_parts",
        column=example,
        part=ids[0],
    )
