"""The marking ladder's own rules, on answers whose comparisons are given."""

from dataclasses import dataclass, replace

import pytest

from gradekit.parts.ladder import ComparedAnswer, Following, judge
from gradekit.parts.rules import Rules
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.rational import Q


@dataclass(frozen=True)
class Fitting(ComparedAnswer):
    """An answer that fits the rungs that are named in `rungs`."""

    rungs: str
    doubt: str = ""
    missing_unit: str = ""
    but_for: Verdict | None = None

    def fits(self, rung):
        return rung if rung in self.rungs.split() else ""

    def right(self):
        return self.fits("right")

    def following(self):
        return [Following("carried", self.but_for)] if self.fits("carried") else []

    def rounded(self):
        return self.fits("rounded")

    def wrong_sign(self):
        return self.fits("sign")

    def slip(self):
        return self.finding(Verdict.KNOWN_MISTAKE) if self.fits("slip") else None

    def wrong(self):
        return self.finding(Verdict.WRONG)

    def read_as(self):
        return self.rungs


def with_credit(**shares):
    return Rules(credit={**Rules().credit, **{Verdict(name): Q(share) for name, share in shares.items()}})


def outcome(*readings):
    found = judge(readings).found
    return found.verdict, float(found.credit)


@pytest.mark.parametrize(
    ("rungs", "expected"),
    [
        ("right carried rounded sign slip", ("correct", 1)),
        ("carried rounded sign slip", ("carried_forward", 1)),
        ("rounded sign slip", ("rounded", 0.75)),
        ("sign slip", ("wrong_sign", 0.5)),
        ("slip", ("known_mistake", 0.25)),
        ("", ("wrong", 0)),
    ],
)
def test_the_highest_rung_that_fits_gives_the_manuals_credit(rungs, expected):
    assert outcome(Fitting(Rules(), rungs)) == expected


def test_a_lower_rung_wins_only_if_the_rules_give_it_more():
    assert outcome(Fitting(with_credit(known_mistake="3/4"), "sign slip")) == ("known_mistake", 0.75)
    assert outcome(Fitting(with_credit(known_mistake="1/2"), "sign slip")) == ("wrong_sign", 0.5)


def test_an_answer_that_follows_but_for_its_sign_earns_the_lesser_credit():
    answer = Fitting(Rules(), "carried", but_for=Verdict.WRONG_SIGN)
    assert outcome(answer) == ("wrong_sign", 0.5)
    assert outcome(replace(answer, rules=with_credit(carried_forward="1/4"))) == ("wrong_sign", 0.25)


def test_a_missing_unit_caps_the_credit_and_never_raises_it():
    rules = Rules(units="required")
    assert outcome(Fitting(rules, "carried", missing_unit="mm")) == ("wrong_unit", 0.5)
    assert outcome(Fitting(rules, "slip", missing_unit="mm")) == ("known_mistake", 0.25)


def test_a_doubtful_reading_needs_a_person_only_if_it_would_earn_more():
    sure = Fitting(Rules(), "sign")
    assert outcome(sure, Fitting(Rules(), "slip", doubt="Unlikely.")) == ("wrong_sign", 0.5)
    with pytest.raises(Unreadable, match="Unlikely"):
        judge([sure, Fitting(Rules(), "right", doubt="Unlikely.")])


def test_no_reading_is_a_blank():
    assert outcome() == ("blank", 0)
