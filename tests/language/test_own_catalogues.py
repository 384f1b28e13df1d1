"""Whatever catalogue of an instructor's passes its check must print, with every value in place."""

from collections import Counter
from random import Random

import pytest

from gradekit.errors import GradekitError
from gradekit.language.catalogues import in_language
from gradekit.language.local_forms import local_date, local_number
from gradekit.language.messages import _, ngettext
from gradekit.language.own_catalogues import check_catalogue, starting_text
from tests.files.damage import mistyped

PROBLEM = 'msgid "Problem {number}"\nmsgstr "Zadanie ↺ {number}"\n\n'
POINTS = 'msgid "{points} point"\nmsgid_plural "{points} points"\n'
POLISH = "Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 ? 1 : 2);"


def header(line):
    return f'msgid ""\nmsgstr "{line}\\n"\n\n'


def points(*forms):
    return POINTS + "".join(f'msgstr[{number}] "{form}"\n' for number, form in enumerate(forms))


def printed(text, code="pl"):
    check_catalogue(text, code)
    with in_language(code, text):
        counts = (ngettext("{points} point", "{points} points", n, points=n) for n in (1, 2, 5))
        return [str(_("Problem {number}", number=7)), *map(str, counts)]


WHOLE = header(POLISH) + PROBLEM + points("{points} punkt", "{points} punkty", "{points} punktów")


def test_a_catalogues_own_rule_chooses_among_its_plurals():
    assert printed(WHOLE) == ["Zadanie ↺ 7", "1 punkt", "2 punkty", "5 punktów"]


def test_a_mistyped_catalogue_is_refused_or_prints_every_value():
    dice, outcomes = Random(1), Counter()
    pieces = [*'{}"\\\n #%/[]0n;', "{count}", "{}", 'msgid_plural "{x}"\n', 'msgctxt "c"\n', "#, fuzzy\n"]
    for _trial in range(300):
        text = mistyped(dice, WHOLE, pieces)
        try:
            assert all(number in line for number, line in zip("7125", printed(text), strict=True)), text
            outcomes["printed"] += 1
        except GradekitError:
            outcomes["refused"] += 1
    assert min(outcomes["printed"], outcomes["refused"]) > 50


@pytest.mark.parametrize("name", ["ascii", "ISO-8859-1", "utf-16", "CHARSET"])
def test_the_character_set_that_a_header_claims_is_of_no_account(name):
    assert printed(header(f"Content-Type: text/plain; charset={name}") + PROBLEM)[0] == "Zadanie ↺ 7"


@pytest.mark.parametrize("rule", ["2; plural=1/n", "2; plural=n", "2; plural=(n", "99999999; plural=0"])
def test_a_rule_that_fails_for_some_count_is_refused(rule):
    with pytest.raises(GradekitError, match="Plural-Forms"):
        check_catalogue(header(f"Plural-Forms: nplurals={rule};") + points("{points}", "{points}"), "pl")


@pytest.mark.parametrize("forms", [("", ""), ("{puntos} }", "")])
def test_an_unfinished_plural_leaves_ours_in_use(forms):
    assert printed(points(*forms), "es")[1:3] == ["1 punto", "2 puntos"]


def test_a_plural_cannot_bring_a_value_of_its_own():
    text = 'msgid "Working"\nmsgid_plural "{x}"\nmsgstr[0] "{x}"\nmsgstr[1] "{x}"\n'
    with pytest.raises(GradekitError, match="can have nothing in braces"):
        check_catalogue(text, "es")


def test_fuzzy_phrases_are_not_used_and_that_is_said():
    (warning,) = check_catalogue(f"#, fuzzy\n{PROBLEM}", "es")
    assert '1 phrase is marked "fuzzy"' in warning.text
    assert printed(f"#, fuzzy\n{PROBLEM}", "es")[0] == "Problema 7"


def test_a_language_that_babel_does_not_know_and_a_date_that_does_not_exist():
    assert 'msgid "Working"\nmsgstr ""' in starting_text("qqq")
    with in_language("qqq"):
        assert (local_number("1.5"), local_date("2027-03-14")) == ("1.5", "2027-03-14")
    with in_language("de"):
        assert (local_number("1,500"), local_date("2027-02-30")) == ("1\u00a0500", "2027-02-30")
