"""The letter of a choice, as it is typed."""

import pytest

from gradekit.typed.model import Unreadable
from gradekit.typed.picks import read_pick


@pytest.mark.parametrize(
    ("text", "cause"), [("b, or c", "more than one option"), ("b" * 2001, "longer than")], ids=["two", "long"]
)
def test_what_picks_no_one_option_goes_to_a_person(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read_pick(text)
