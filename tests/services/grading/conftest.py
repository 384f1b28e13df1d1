import pytest

from tests.services.grading.classes import RIGHT, Course


@pytest.fixture
def course(tmp_path, gradekit):
    """Ana is right throughout. João has an unreadable 1b and the wrong sign in 2a. Chen is absent."""
    course = Course(tmp_path / "quiz é", gradekit)
    course.hand_in(("00417", *RIGHT[0]), ("b22", "12", "see my paper", "8"), ("903", "", "", ""))
    return course
