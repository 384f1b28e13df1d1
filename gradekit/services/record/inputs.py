"""Which files one grading reads: those that a command names, or else all that the folder has been given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit import limits
from gradekit.errors import GradekitError, Notice, listed
from gradekit.exams.key.model import Key
from gradekit.files.output import explaining_failures, writing_to
from gradekit.files.text import read_bytes
from gradekit.grading.results import StudentResult
from gradekit.lms.responses import AnswerFile
from gradekit.services.record.reading import Record
from gradekit.services.record.remembered import REMEMBERED_NAME, read_remembered
from gradekit.services.record.sources import (
    ANSWER_FOLDER,
    RULES_NAME,
    SOURCES_NAME,
    Source,
    Sources,
    sources_in,
)
from gradekit.services.scanning.answer_table import answers_in


@dataclass(frozen=True)
class Inputs:
    """The files and corrections that one grading reads.

    `columns` holds for the `files` that have none of their own.

    `sources` is the folder's list from now on, and `listed_as` is what sources.json held when it was read.
    """

    sources: Sources
    files: Sequence[AnswerFile]
    columns: Sequence[str]
    rules: Path | None
    notes: Sequence[Notice]
    warnings: Sequence[Notice]
    listed_as: bytes

    @property
    def missing(self) -> list[Notice]:
        return [notice for notice in self.warnings if notice.code == "input_elsewhere"]


def inputs_for(
    folder: Path,
    key: Key,
    answers: Sequence[Path],
    columns: Sequence[str],
    rules: Path | None,
    near: Sequence[Path],
) -> Inputs:
    """Gather what a grading is to read.

    A correction in `columns` is for every file, unless it starts with one's name and a colon.
    """
    listed_as, saved = _stored(folder), sources_in(folder, key, None if answers else near)
    given_rules = Source.at(rules, folder) if rules else None
    if answers:
        paths = {Source.at(path, folder): path for path in map(answers_in, answers)}
        sources = saved.with_given(list(paths), given_rules)
    else:
        paths = {each: each.path for each in saved.answers if each.path}
        sources, rules = replace(saved, given_rules=given_rules or saved.given_rules), rules or saved.rules
    named = Sources(folder, tuple(paths))
    names = {each: named.name_of(each) for each in paths}
    shared = [line for line in columns if line.partition(":")[0].strip() not in names.values()]
    files, app_columns = [], {each.file: each.columns for each in saved.every}
    for source, path in paths.items():
        own = [line.partition(":")[2] for line in columns if line.partition(":")[0].strip() == names[source]]
        stored = () if answers else saved.columns_of(source)
        files.append(AnswerFile(path, names[source], own or (None if shared else stored), bool(own)))
        if own or shared or answers:
            # A command that names a file which was dropped in leaves the corrections that were made for it.
            is_dropped = source.file.startswith(f"{ANSWER_FOLDER}/")
            kept = tuple(own or shared) or (app_columns.get(source.file) if is_dropped else ())
            sources = sources.with_changed(replace(source, columns=kept))
    if answers:
        return Inputs(sources, files, shared, rules, [], list(_passed_over(sources, paths, rules)), listed_as)
    return Inputs(sources, files, shared, rules, list(_notes(sources, rules)), sources.warnings, listed_as)


def keep(record: Record, results: Sequence[StudentResult], inputs: Inputs | None) -> Iterator[Notice]:
    """Note in the folder what its decisions were about, and any `inputs` that are to be its own."""
    folder, then, now = record.folder, record.remembered.decisions, record.to_remember(results)
    if now == then and not inputs:
        return
    try:
        with writing_to(folder) as output, explaining_failures(folder):
            if now != then:
                # Whatever was decided in the app meanwhile stays.
                latest = read_remembered(folder)
                newer = {name: about for name, about in latest.decisions.items() if then.get(name) != about}
                output.write(REMEMBERED_NAME, latest._replace(decisions=now | newer).content())
            is_unchanged = inputs and _stored(folder) == inputs.listed_as
            if inputs and is_unchanged and (content := _kept(inputs.sources).content()) != inputs.listed_as:
                output.write(SOURCES_NAME, content)
    except GradekitError as error:
        if inputs:
            yield Notice("not_noted", f"the files and decisions of this grading were not noted. {error}")


def _kept(sources: Sources) -> Sources:
    """Copy in the files from elsewhere. Those that the grading went on without are left out."""
    for lost in sources.missing:
        sources = (
            replace(sources, given_rules=None)
            if lost is sources.given_rules
            else sources.with_changed(replace(lost, is_out=True))
        )
    for source in filter(None, (*sources.answers, sources.given_rules)):
        source.keep_copy()
    return sources


def _stored(folder: Path) -> bytes:
    path = folder / SOURCES_NAME
    return read_bytes(path, limits.TABLE_FILE_BYTES) if path.exists() else b""


def _notes(sources: Sources, rules: Path | None) -> Iterator[Notice]:
    yield Notice(
        "rules",
        f"The rules are the exam's, as {rules.name} changes them." if rules else "The rules are the exam's.",
    )
    for source in (source for source in sources.answers if source.is_from_copy):
        yield Notice("copy_used", f"{source.original.name} was read from the folder's copy of it.")


def _passed_over(sources: Sources, used: Iterable[Source], rules: Path | None) -> Iterator[Notice]:
    """Say what the app, and the same command with no files, would grade besides."""
    named = [source.original.resolve() for source in used]
    others = [
        s.file
        for s in sources.answers
        if not any(s.original.resolve().is_relative_to(path) for path in named)
    ]
    saved = sources.folder / RULES_NAME
    others += [RULES_NAME] if saved.exists() and not (rules and rules.resolve() == saved.resolve()) else []
    if others:
        cause = f"the exam's folder also holds {listed(others)}, which this grading did not use."
        yield Notice("folder_has_more", cause, mend="grade_folder")
