"""Typing mistakes in TOML, told with the line itself and its likeliest mend."""

import re

from gradekit.errors import Damaged, GradekitError, printable

_SHOWN = 100
_BACKSLASHES = r"Put text that has backslashes in single quotes: '$\theta_A$' or 'C:\exams\mine.toml'."
_CLOSE_QUOTES = 'Close the quotes. Text of several lines stands between three of them: """...""".'
_ONE_LINE = "Keep each { ... } on one line, with a comma between its entries and none after the last."
_USUAL = 'Text, expressions and values with a unit need quotes, as in at = "L/2" or E = "200 GPa".'
# Looked for in the line as typed, and then in the line without its texts and comment. The first fit wins.
_IN_LINE = (
    (r"^\s*```", "Delete this line, which came along when the text was copied."),
    (r"^\s*(//|;|%)", "A comment starts with #."),
    (r"[=,\[]\s*[“”‘’„«]|^[^\"]*\"[^\"]*[“”]$", 'Use straight quotes ("), not curly ones.'),
    (
        "[\u00a0\u2000-\u200b\u202f\u3000]",
        "The line has a special space, as copying from a web page leaves. Type its spaces again.",
    ),
    (r"\"[^\"]*\\", _BACKSLASHES),
)
_IN_CODE = (
    (r"=\s*\"(?!\")", _CLOSE_QUOTES),
    (r"\"\"\s*\w.*\"\"$", "Put text that has double quotes in single ones: 'The \"big\" beam'."),
    (r"^\s*\[\[?[\w. ]+\]*\s*$", "Close the heading with as many brackets as open it."),
    (r"^\s*[\w.]+\s*:", 'Write = after the key, as in title = "Midterm".'),
    (r"[−–]\s*\d", "Type the minus sign as a plain hyphen (-)."),
    (r"=\s*(True|False|TRUE|FALSE|[Yy]es|[Nn]o)\s*([,}]|$)", "Write true or false, in small letters."),
    (r"=\s*-?\d+,\d", "Write a decimal point (0.5), and no thousands separator."),
    (r"\d\.\.+\d", "Write a range as { from = 4, to = 9, step = 0.5 }."),
    (r"[=,\[]\s*-?(\.\d|\d+\.(?!\d)|0\d+\s*([,}\]]|$))", "Write numbers as 0.5 and 12, not .5, 12. or 012."),
    (r"\}\s*\{|(\"\"|\d)\s+\w+\s*=", "Put a comma between the entries."),
    (r"\{[^}]*$|,\s*\}", _ONE_LINE),
)
# A comment, or a text in any of the four kinds of quotes.
_TEXT = re.compile(r"#.*|'''[\s\S]*?'''|'[^'\n]*'|\"\"\"(?:[^\\]|\\[\s\S])*?\"\"\"|\"(?:[^\"\\\n]|\\.)*\"")
_LOST_COMMAND = re.compile(
    r"\\(?:[befr][a-z]{2,}|text[a-z]*|t(?:heta|imes|an|au|frac|ilde|o)|n(?:u|eq?))(?![a-z])"
)


def toml_fault(text: str, message: str) -> GradekitError:
    """Explain a TOML parser's `message`, with the line and its likeliest mend."""
    found = re.search(r"\(at line (\d+), column \d+\)$", message)
    lines = text.split("\n")
    number = int(found[1]) if found else len(text.rstrip().split("\n"))
    if "\x00" in text or text.startswith(("PK", "{\\rtf", "%PDF")):
        return Damaged("not valid TOML: this is not a text file. Save it as plain text.")
    line = lines[number - 1].strip()
    shown = printable(line[:_SHOWN]) + "..." * (len(line) > _SHOWN)
    return Damaged(f"not valid TOML: {message}. {_mend(line[:1000], message)}\n  {shown}")


def check_backslashes(text: str) -> None:
    r"""In double quotes, "$\theta$" is valid TOML for a tab and "heta", which would be printed so."""
    for found in _TEXT.finditer(text):
        if found[0][0] == '"' and "$" in found[0]:
            for lost in _LOST_COMMAND.findall(found[0].replace("\\\\", " ")):
                line = text.count("\n", 0, found.start()) + 1
                raise Damaged(f"line {line}: {lost} is lost between double quotes. {_BACKSLASHES}")


def _mend(line: str, message: str) -> str:
    if "overwrite" in message or "twice" in message:
        return (
            "A key or a table is given twice. Each problem starts with its own [[problems]], and each "
            "question with its own [[ask]], in double brackets."
        )
    code = _TEXT.sub(lambda found: "" if found[0][0] == "#" else '""', line).strip()
    for mends, text in ((_IN_LINE, line), (_IN_CODE, code)):
        for pattern, mend in mends:
            if re.search(pattern, text):
                return mend
    if "end of document)" in message:
        return "A bracket or a quote that opens above is never closed."
    if "Unclosed array" in message and re.match(r"\{|[\w.]+\s*=[^\[]*$|\[", code):
        return "The line above lacks a comma or a closing ]."
    return _USUAL if "=" in code or code.startswith("{") else 'Each line is key = "value" or a [heading].'
