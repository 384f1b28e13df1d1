import pytest

from gradekit.exams.exam import read_exam


@pytest.fixture
def exam_of(tmp_path):
    """Write an exam and its templates, and read it: `exam_of(text, mine=template_text)`."""

    def write(text, **templates):
        for name, template in templates.items():
            (tmp_path / f"{name}.toml").write_text(template, encoding="utf-8")
        (tmp_path / "exam.toml").write_text(text, encoding="utf-8")
        return read_exam(tmp_path / "exam.toml")

    return write
