"""A user's file that cannot be read says why."""

import pytest

from gradekit.errors import GradekitError
from gradekit.files.text import read_settings


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"length": 6,\n"E": }', "line 2, column 6: not valid JSON"),
        (b"a = " + b"[" * 5000, "nested too deeply"),
        (b"a = " + b"9" * 5000, "number that is too long"),
        (b"%PDF-1.7", "not a text file"),
        (b"loads = [\n{ at = 1 }\n{ at = 2 }\n]", "The line above lacks a comma"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_settings_that_cannot_be_parsed(tmp_path, content, cause):
    (tmp_path / "beam.toml").write_bytes(content)
    with pytest.raises(GradekitError, match=f"beam.toml: .*{cause}"):
        read_settings(tmp_path / "beam.toml")


def test_a_folder_in_place_of_a_file(tmp_path):
    with pytest.raises(GradekitError, match="this is a folder, and a file is needed"):
        read_settings(tmp_path)
