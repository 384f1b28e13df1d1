"""Taking off what an LMS, an equation editor or a spreadsheet puts around an answer."""

import html
import re

from gradekit.language.messages import _
from gradekit.typed.model import Unreadable
from gradekit.values.expressions import as_printed

_INLINE = "span|b|i|u|em|strong|font|code|tt|mark|small|big|a|o:p|nobr"
_BLOCK = r"p|div|br|pre|h[1-6]|li|ul|ol|table|tbody|tr|td|blockquote|html|body"
_ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>"']+))*\s*/?>"""
_HTML = (
    (r"<!--.*?-->", ""),
    # Canvas's equation editor leaves a picture with the LaTeX in an attribute.
    (r'<img\s[^<>]*?data-equation-content="([^"]*)"[^<>]*>', r"\1"),
    (rf"</?(?:{_INLINE}){_ATTRIBUTES}", ""),
    (rf"<sup{_ATTRIBUTES}\s*(?:o|&deg;|°)\s*</sup>", "°"),
    (r"</sup><sup>", ""),
    (rf"<sup{_ATTRIBUTES}([^<>]*)</sup>", r"^(\1)"),
    (rf"<sub{_ATTRIBUTES}([^<>]*)</sub>", r"_\1"),
    (rf"</?(?:{_BLOCK}){_ATTRIBUTES}", "\n"),
)
_COMMANDS = {
    **dict.fromkeys(("left", "right", "displaystyle", "rm", "bf", "it", "big", "Big", "!"), ""),
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad"), " "),
    **dict.fromkeys(("(", ")", "[", "]"), ""),
    **{"times": "×", "cdot": "*", "div": "/", "approx": "≈", "simeq": "≈", "sim": "~", "ell": "l"},
    **{"circ": "°", "degree": "°", "deg": "°", "max": "max", "varphi": "φ"},
    **{"langle": "⟨", "rangle": "⟩", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "lt": "<", "gt": ">"},
    **{"leqslant": "≤", "geqslant": "≥", "in": "∈", "{": "{", "}": "}", "lbrace": "{", "rbrace": "}"},
    **{"uparrow": "↑", "downarrow": "↓", "Uparrow": "↑", "Downarrow": "↓"},
    **{"circlearrowleft": "↺", "circlearrowright": "↻", "curvearrowleft": "↺", "curvearrowright": "↻"},
}
_GROUP = r"\s*\{([^{}]*)\}"
_LATEX = (
    (r"\{,\}", ","),
    (rf"\\(?:text|textrm|textbf|mathrm|mathbf|mathit|operatorname|mbox|boxed|num|si|unit){_GROUP}", r" \1"),
    (r"\^\s*(?:\{\s*°\s*\}|°)", "°"),
    (rf"_{_GROUP}", r"_\1"),
    (rf"\^{_GROUP}", r"^(\1)"),
    (rf"\\sqrt{_GROUP}", r" sqrt(\1)"),
    (r"\\[dt]?frac\s*(\d)(\d)", r"\\frac{\1}{\2}"),
    (r"(?<![\d.,^])(\d+)\s*\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1 \2/\3 "),
    (rf"\\[dt]?frac{_GROUP}{_GROUP}", r"((\1)/(\2))"),
)
_ROWS = re.compile(
    r"\\begin\{(?P<kind>[a-z]+\*?)\}(?:\{[lcr| ]+\})?(?P<rows>.*?)\\end\{(?P=kind)\}", re.DOTALL
)
# What Canvas's downloads make of that picture: its alt text in brackets, and then its address.
_EQUATION_PICTURE = re.compile(r"\[(?:LaTeX:)?(.*?)\]\s*\(\S*?/equation_images/[^\s\[]*\)", re.DOTALL)
_PAIRS = ('""', "''", "“”", "‘’", "„“", "«»", "``", "**")


def bare_text(text: str, most: int) -> str:
    """The answer inside any markup. Raises `Unreadable` if it has more than `most` characters."""
    # An editor's markup can be many times as long as the answer inside it.
    if len(text) > 10 * most or len(text := unwrapped(text.strip())) > most:
        raise Unreadable(_("The answer is longer than {most} characters.", most=most))
    return text


def unwrapped(text: str) -> str:
    if "/equation_images/" in text:
        text = _EQUATION_PICTURE.sub(lambda found: " ".join(found[1].split()), text)
    if "<" in text or "&" in text:
        text = _without_html(text)
    if "\\" in text or "{" in text:
        text = _without_latex(text)
    return _without_quotes(text.replace("$", "").strip())


def _without_html(text: str) -> str:
    if "line-through" in text:
        raise Unreadable(_("Part of the answer is crossed out."))
    # Twice, since some exports escape the markup itself.
    for __ in range(2):
        for pattern, replacement in _HTML:
            text = re.sub(pattern, replacement, text, flags=re.IGNORECASE | re.DOTALL)
        text = html.unescape(text)
    return text


def _without_latex(text: str) -> str:
    text = _ROWS.sub(_rows_in_a_line, text).replace(r"\right.", "")
    text = re.sub(r"\\([A-Za-z]+|.)", _command, text).replace("~", " ")
    before = ""
    while text != before:  # Each round uses up the innermost braces.
        before = text
        for pattern, replacement in _LATEX:
            text = re.sub(pattern, replacement, text)
    return text


def _rows_in_a_line(found: re.Match[str]) -> str:
    rows = re.sub(r"\\\\(?:\[[\d.]+\w\w\])?", ";", found["rows"]).replace("&", " ")
    return f"{{{rows}}}" if "cases" in found["kind"] else rows


def _command(found: re.Match[str]) -> str:
    letter = as_printed(found[1])
    return _COMMANDS.get(found[1], found[0] if letter == found[1] else letter)


def _without_quotes(text: str) -> str:
    text = re.sub(r'^=(?=".*"$)', "", text)
    while len(text) > 1 and text[0] + text[-1] in _PAIRS:
        text = text[1:-1].strip()
    return text.lstrip("'’‘`´")
