"""Small importers, from each format's description: a file's questions, and what a typed number earns."""

import html
import re
import zipfile
from fractions import Fraction
from typing import NamedTuple
from xml.etree import ElementTree


class Range(NamedTuple):
    low: Fraction
    high: Fraction
    credit: Fraction
    feedback: str = ""


class Question(NamedTuple):
    """`blanks` has the ranges of each blank; one for text has none."""

    group: str
    text: str
    blanks: list

    def right_answers(self):
        return [repr(float((ranges[0].low + ranges[0].high) / 2)) for ranges in self.blanks]

    def credit(self, blank, typed):
        return next((r.credit for r in self.blanks[blank] if r.low <= Fraction(typed) <= r.high), 0)


def around(centre, margin, credit=1, feedback=""):
    centre, margin = Fraction(centre), Fraction(margin)
    return Range(centre - margin, centre + margin, Fraction(credit), feedback)


def moodle(path):
    group = ""
    for question in ElementTree.parse(path).getroot():
        if question.get("type") == "category":
            group = question.findtext("category/text")
            continue
        text, blanks = question.findtext("questiontext/text"), []
        for kind, body in re.findall(r"\{\d+:([A-Z_]+):([^}]*)\}", text):
            pattern = r"(?:=|%(\d+)%)(-?[\d.]+):([\d.]+)(?:#(.*))?"
            found = [re.fullmatch(pattern, choice) for choice in body.split("~") if kind == "NUMERICAL"]
            blanks.append(
                [
                    around(f[2], f[3], Fraction(int(f[1] or 100), 100), html.unescape(f[4] or ""))
                    for f in found
                ]
            )
        yield Question(group, text, blanks)


def canvas(path):
    with zipfile.ZipFile(path) as archive:
        manifest = ElementTree.fromstring(archive.read("imsmanifest.xml"))
        listed = {file.get("href") for file in manifest.iterfind(".//{*}file")}
        assert listed | {"imsmanifest.xml"} == set(archive.namelist())
        quiz = ElementTree.fromstring(
            archive.read(manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']")[0].get("href"))
        )
    for section in quiz.iterfind(".//{*}section"):
        for item in section.iterfind("{*}item"):
            text = item.findtext(".//{*}mattext")
            assert set(re.findall(r'src="%24IMS-CC-FILEBASE%24/([^"]*)"', text)) <= listed
            bounds = zip(item.iterfind(".//{*}vargte"), item.iterfind(".//{*}varlte"), strict=True)
            ranges = [Range(Fraction(low.text), Fraction(high.text), 1) for low, high in bounds]
            blanks = [
                [label.findtext(".//{*}mattext") for label in blank.iterfind(".//{*}response_label")]
                for blank in item.iterfind(".//{*}response_lid")
                if f"[{blank.get('ident').removeprefix('response_')}]" in text
            ]
            spelled = [
                [around(t, 0, 1, t) for t in texts if re.fullmatch(r"-?[\d.]+", t)] for texts in blanks
            ]
            drawn = section.findtext("{*}selection_ordering/{*}selection/{*}selection_number") == "1"
            yield Question(section.get("title") if drawn else item.get("title"), text, spelled or [ranges])


def qti21(path):
    """Here a range's credit is in points."""
    with zipfile.ZipFile(path) as archive:
        for section in ElementTree.fromstring(archive.read("test.xml")).iterfind(".//{*}assessmentSection"):
            assert section.find("{*}selection").get("select") == "1"
            for reference in section.iterfind("{*}assessmentItemRef"):
                item = ElementTree.fromstring(archive.read(reference.get("href")))
                assert all(
                    archive.read(image.get("src"))[1:4] == b"PNG" for image in item.iterfind(".//{*}img")
                )
                blanks = [
                    [
                        around(case[0][1].text, case[0].get("tolerance").split()[0], case[1][0][1].text)
                        for case in condition
                        if case[0].tag.endswith("equal")
                    ]
                    for condition in item.iterfind(".//{*}responseCondition")
                ]
                yield Question(section.get("title"), "".join(item.find("{*}itemBody").itertext()), blanks)


def blackboard(path):
    for line in path.read_bytes().decode().split("\r\n"):
        kind, text, *rest = line.split("\t")
        yield Question(text.partition(".")[0], text, [[around(*rest)] if kind == "NUM" else []])


READERS = {"moodle": moodle, "canvas": canvas, "qti21": qti21, "blackboard": blackboard}
