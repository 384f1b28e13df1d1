"""Rewriting step and ramp functions, such as u(x - 2) and max(0, x - 2), as Macaulay's brackets."""

import re

_PART = r"(?:[^()<>=;,x]|(?<=\d),(?=\d)|\([^()]*\))"
_LINE = rf"(?P<inside> ?x ?[-+]{_PART}+?|{_PART}+- ?x ?)"
_STEP = re.compile(
    rf"(?P<name>(?i:heaviside|(?:unit)?step|sprung|[eé]chelon)|[uUHhθΘσεΥ]|(?<=\)) ?[*·]? ?1) ?\({_LINE}\)"
)
# θ(x) is the slope, but u(x) after a factor is a step at the left end.
_STEP_AT_THE_END = re.compile(r"(?<![^ \dx()*·])(?<!= )(?<!^)(?P<name>[uH])\((?P<inside>x)\)(?! ?=)")
_RAMPS = (
    re.compile(rf"max ?\( ?0 ?[,;]{_LINE}\)", re.IGNORECASE),
    re.compile(rf"max ?\({_LINE}[,;] ?0 ?\)", re.IGNORECASE),
    re.compile(rf"\({_LINE}\)_\(?\+\)?"),
)


def with_steps_as_brackets(text: str, symbols: frozenset[str]) -> str:
    """A letter that is one of the beam's symbols stays a factor."""

    def bracket(found: re.Match[str]) -> str:
        return found[0] if found["name"] in symbols else f"(⟨{found['inside']}⟩^0)"

    for ramp in _RAMPS:
        text = ramp.sub(r"⟨\g<inside>⟩", text)
    return _STEP_AT_THE_END.sub(bracket, _STEP.sub(bracket, text))
