"""Writing over an earlier grading: nothing of the instructor's is lost, and nothing stale is left unsaid."""

import shutil
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from gradekit.errors import Notice, counted, listed
from gradekit.files.output import Output, cache_name
from gradekit.files.text import sha256_of

FEEDBACK_FOLDER, EMAILS_NAME, MERGE_NAME = "feedback", "emails.zip", "mail_merge.csv"
PACKED = ("moodle_feedback.zip", "canvas_feedback.zip", EMAILS_NAME, MERGE_NAME)


@dataclass
class Handover:
    """What became of an earlier grading's files. `outputs` is for the new record."""

    outputs: dict[str, str]
    warnings: list[Notice] = field(default_factory=list)


def hand_over(
    output: Output, made: Mapping[str, Path], earlier: Mapping[str, str], same_marks: bool
) -> Handover:
    """Replace an earlier grading's files.

    `made` has this run's files by name, and `earlier` has the hashes of the last run's. Feedback and uploads
    that this run did not make again stay while the marks do, and otherwise go.
    """
    handover = Handover({name: sha256_of(path) for name, path in made.items()})
    present = {name: sha256_of(output.folder / name) for name in _present(output.folder, made)}
    untouched = {name for name in present if present[name] in (earlier.get(name), handover.outputs.get(name))}
    left = [name for name in present if name not in made]
    new_feedback = any(map(_is_feedback, made))
    # An LMS's zip holds while the feedback reads the same. Emails have addresses too, which may have changed.
    packed = (EMAILS_NAME, MERGE_NAME) if _web_pages(earlier) == _web_pages(handover.outputs) else PACKED
    replaced = {name for name in left if new_feedback and (_is_feedback(name) or name in packed)}
    stale = [name for name in left if name in untouched and (not same_marks or name in replaced)]
    handover.outputs |= {name: present[name] for name in untouched.intersection(left).difference(stale)}

    for name in (name for name in made if name in present and name not in untouched):
        path = Path(name)
        copy = path.with_stem(f"{path.stem}.edited-{present[name][:6]}").as_posix()
        _keep(output, name, copy)
        handover.warnings.append(_edit_warning(output.folder, name, copy))
    if new_feedback or any(map(_is_feedback, stale)):
        # The folder is replaced whole, so whatever else is in it must move too.
        output.retire(FEEDBACK_FOLDER)
        output.retire(cache_name(FEEDBACK_FOLDER))
        for name in set(filter(_is_feedback, left)).difference(stale):
            _keep(output, name, name)
    for name in stale:
        if not _is_feedback(name):
            output.retire(name)

    if removed := _described([name for name in stale if not (new_feedback and _is_feedback(name))]):
        cause = "the feedback is new" if same_marks else "the marks have changed"
        handover.warnings.append(
            Notice(
                "stale_results_removed",
                f"{cause}, so the earlier {listed(removed)} {'were' if removed[1:] else 'was'} removed.",
                mend="make_again",
            )
        )
    if unknown := _described([name for name in left if name not in untouched and Path(name).name[0] != "."]):
        handover.warnings.append(
            Notice(
                "foreign_results",
                f"{listed(unknown)} is not from this grading, and may show other marks.",
                at=output.folder,
            )
        )
    return handover


def _present(folder: Path, made: Mapping[str, Path]) -> Iterator[str]:
    paths = {
        *(folder / name for name in (*made, *PACKED)),
        *folder.glob("upload.*"),
        *folder.glob(f"{FEEDBACK_FOLDER}/**/*"),
    }
    return (path.relative_to(folder).as_posix() for path in sorted(paths) if path.is_file())


def _is_feedback(name: str) -> bool:
    return name.startswith(f"{FEEDBACK_FOLDER}/")


def _web_pages(hashes: Mapping[str, str]) -> dict[str, str]:
    return {name: digest for name, digest in hashes.items() if _is_feedback(name) and name.endswith(".html")}


def _keep(output: Output, name: str, as_name: str) -> None:
    top, *inner = as_name.split("/")
    target = output.path(top).joinpath(*inner)
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(output.folder / name, target)


def _edit_warning(folder: Path, name: str, copy: str) -> Notice:
    mend = " Points count only from overrides.csv." if name.endswith(".csv") else ""
    return Notice(
        "edited_result",
        f"{folder / name} was not as gradekit had left it, so it has been kept as {copy}.{mend}",
    )


def _described(names: list[str]) -> list[str]:
    inside = sum(map(_is_feedback, names))
    feedback = [f"{FEEDBACK_FOLDER} ({counted(inside, 'file')})"] if inside else []
    return [*feedback, *(name for name in names if not _is_feedback(name))]
