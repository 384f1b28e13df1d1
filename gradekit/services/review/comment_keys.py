"""comment_keys.json: the comments in the order of their letters, so that a letter keeps its meaning."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from gradekit.files.output import write_file
from gradekit.files.own_files import own_bytes, read_own

_NAME = "comment_keys.json"
# A part, and then the points and the words of a comment.
CommentKey = Sequence[str]


def comment_keys(folder: Path) -> list[list[str]]:
    def keys(data: Mapping[str, Sequence[CommentKey]]) -> list[list[str]]:
        return [[str(part), str(points), str(words)] for part, points, words in data.get("comments", ())]

    return read_own(folder / _NAME, keys, "the comments then get new letters.")


def keep_comment_keys(folder: Path, keys: Sequence[CommentKey]) -> None:
    if list(keys) != comment_keys(folder):
        write_file(folder / _NAME, own_bytes(comments=list(keys)))
