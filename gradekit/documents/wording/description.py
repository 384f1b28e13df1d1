"""A beam in words: all of it, for alt text, or only what its figure does not show."""

from collections.abc import Iterator, Mapping, Sequence
from typing import assert_never

from gradekit.beams.loads import Couple, DistributedLoad, Load, PointLoad
from gradekit.beams.model import Beam, Support, SupportKind
from gradekit.beams.requirements import Inequality
from gradekit.beams.sections import Section
from gradekit.documents.figures.axis import point_name
from gradekit.documents.maths.amounts import exactly, given
from gradekit.documents.maths.formulas import EI, Shown, Symbol
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording import givens
from gradekit.language.messages import Message, Words, _, all_of, joined, ngettext
from gradekit.values.exact import Exact, known_sign, symbols_in
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, Dimension

_SHAPES = {
    "rectangle": _("a rectangle"),
    "circle": _("a solid circle"),
    "tube": _("a round tube"),
    "box": _("a box"),
    "i": _("an I shape"),
    "tee": _("a tee with its flange on top"),
    "built_up": _("a stack of rectangles"),
}


def describe(beam: Beam, letters: Mapping[Exact, str]) -> str:
    """Describe the beam fully enough to solve it without the figure."""
    places = (_("{point} at x = {x}", point=name, x=given(x, beam, LENGTH)) for x, name in letters.items())
    supports = all_of(_support(beam, support, letters[support.at]) for support in _shown(beam))
    loads = all_of(_load(beam, load, letters) for load in beam.loads)
    hinges = ngettext(
        "There is an internal hinge at {points}.", "There are internal hinges at {points}.", len(beam.hinges)
    )
    steps = _stiffness_steps(beam, letters)
    sentences = [
        _("A horizontal beam of length {length}.", length=given(beam.length, beam, LENGTH)),
        _("With x measured from the left end, its points are {places}.", places=all_of(places)),
        _("It rests on {supports}.", supports=supports) if supports else _("It rests on no support."),
        beam.hinges and hinges(points=all_of(letters[x] for x in beam.hinges)),
        _("It carries {loads}.", loads=loads) if loads else not beam.moving and _("It carries no load."),
        *_temperatures(beam, letters),
        _moving(beam),
        steps and _("Its flexural rigidity is {steps}.", steps=steps),
        not beam.segments and _("{EI} is constant.", EI=EI),
        _stiffness_stated(beam),
        *_sections(beam, letters, with_sizes=True),
        _order(beam),
    ]
    return plain_text(joined(sentences))


def given_values(beam: Beam, letters: Mapping[Exact, str]) -> Text:
    """State whatever the figure does not show, or shows only as a sign."""
    if not beam.exists:
        return ""
    sentences = [stated := _stiffness_stated(beam), *_sections(beam, letters, with_sizes=False), _order(beam)]
    if steps := _stiffness_steps(beam, letters):
        sentences.append(_("The stiffness is {steps}.", steps=steps))
    elif not stated and not beam.segments:
        sentences.append(_("{EI} is constant.", EI=EI))
    if beam.hinges:
        hinges = ngettext("There is a hinge at {points}.", "There are hinges at {points}.", len(beam.hinges))
        sentences.append(hinges(points=all_of(point_name(letters[x]) for x in beam.hinges)))
    for support in _shown(beam):
        gap = _("Before the beam is loaded, there is a gap of {size} between it and the support at {point}.")
        facts = [
            support.kind == "guided" and _("The support at {point} slides vertically and does not turn."),
            support.stiffness is not None
            and _("The support at {point} is a spring of stiffness {k}.", k=givens.spring(beam, support)),
            support.rotational_stiffness is not None
            and _(
                "At {point}, a rotational spring of stiffness {k} resists turning.",
                k=givens.rotational_spring(beam, support),
            ),
            support.across_gap and gap(size=givens.settlement(beam, support)),
            support.across_gap and beam.is_symbolic and support in beam.supports and _("The load closes it."),
            bool(support.settlement) and not support.across_gap and settling(beam, support)(stop="."),
            bool(support.rotation) and turning(support)(stop="."),
        ]
        sentences += [fact(point=point_name(letters[support.at])) for fact in facts if fact]
    sentences += [*_temperatures(beam, letters), _moving(beam)]
    if beam.neutral_equilibrium:
        sentences.append(
            _(
                "The beam is in neutral equilibrium: "
                "take the position in which the mean square deflection is least."
            )
        )
    return joined(sentences)


def stretches_of_sections(beam: Beam, letters: Mapping[Exact, str]) -> dict[Section, Words]:
    """Pair each different section with its place, as in "A to B". One that runs all along gets none."""
    runs: dict[Section, list[list[Exact]]] = {}
    for stretch in beam.sections:
        own = runs.setdefault(stretch.section, [])
        if own and own[-1][1] == stretch.start:
            own[-1][1] = stretch.end
        else:
            own.append([stretch.start, stretch.end])
    return {
        section: all_of(
            _("{start} to {end}", start=point_name(letters[a]), end=point_name(letters[b]))
            for a, b in own
            if b - a != beam.length
        )
        for section, own in runs.items()
    }


def _sections(beam: Beam, letters: Mapping[Exact, str], with_sizes: bool) -> Iterator[Message]:
    for section, where in stretches_of_sections(beam, letters).items():
        facts = [givens.named_size(section, name) for name in section.formulas.sizes if with_sizes]
        facts += [givens.equal(Symbol("I"), givens.inertia_of(section))] if section.name else []
        shape: Text = section.name.replace("x", "×") or _SHAPES[section.shape]
        shape = _("{shape}, with {facts}", shape=shape, facts=all_of(facts)) if facts else shape
        words = _("From {where}, the section is {shape}.") if where else _("The section is {shape}.")
        yield words(where=where, shape=shape)


def _temperatures(beam: Beam, letters: Mapping[Exact, str]) -> Iterator[Message]:
    for each in beam.temperatures:
        words = _("From {start} to {end}, the bottom is {size} warmer than the top.")
        if known_sign(each.value) == -1:
            words = _("From {start} to {end}, the top is {size} warmer than the bottom.")
        start, end = point_name(letters[each.start]), point_name(letters[each.end])
        yield words(start=start, end=end, size=givens.warmth(beam, each))
        depth, alpha = givens.depth_and_alpha(beam, each)
        yield _(
            "The depth there is {depth}, and the coefficient of expansion is {alpha}.",
            depth=depth,
            alpha=alpha,
        )


def _moving(beam: Beam) -> Words:
    if not (moving := beam.moving):
        return ""
    axles = all_of(given(load, beam, FORCE) for load in moving.axles)
    spacings = all_of(given(length, beam, LENGTH) for length in moving.spacings)
    train = _("A load of {axles} can stand anywhere on the beam.")
    if moving.spacings:
        train = _(
            "Axles of {axles} stand in that order from left to right, {spacings} apart, and move together."
        )
    if moving.spacings and moving.reversible:
        train = _("Axles of {axles}, {spacings} apart, cross the beam either way round.")
    spread = _("A uniform load of {size} can cover any parts of the beam.")
    if moving.patch_length:
        spread = _("A uniform load of {size}, {length} long, crosses the beam.")
    spread = spread(
        size=given(moving.uniform, beam, FORCE_PER_LENGTH), length=given(moving.patch_length, beam, LENGTH)
    )
    own = _("The beam’s own loads stay in place, and the moving load counts only where a question says so.")
    return joined([
        axles and train(axles=axles, spacings=spacings),
        moving.uniform and spread,
        axles and moving.patch_length and _("The two move independently."),
        beam.loads and own,
    ])  # fmt: skip


def _order(beam: Beam) -> Words:
    sides = (
        (given(x, beam, LENGTH) if _is_length(beam, pair) else exactly(x) for x in pair)
        for pair in beam.inequalities
    )
    facts = all_of(Shown((smaller, "<", larger)) for smaller, larger in sides)
    return facts and _("Take {facts}.", facts=facts)


def _is_length(beam: Beam, pair: Inequality) -> bool:
    return any(symbols_in(x) & symbols_in(side) for x in beam.key_points for side in pair)


def _shown(beam: Beam) -> Sequence[Support]:
    """List all the supports, since it is for the student to find whether one across a gap is reached."""
    return sorted((*beam.supports, *beam.unreached), key=lambda support: support.at)


def settling(beam: Beam, support: Support) -> Message:
    """Say how a support settles. The sentence still needs its `point`, and a `stop` to end it."""
    size = givens.settlement(beam, support)
    if known_sign(support.settlement) == -1:
        return _("The support at {point} is raised by {size}{stop}", size=size)
    return _("The support at {point} settles by {size}{stop}", size=size)


def turning(support: Support) -> Message:
    """Say how a support is turned, as `settling` does."""
    if known_sign(support.rotation) == -1:
        return _("The support at {point} is turned {angle} clockwise{stop}", angle=givens.rotation(support))
    return _(
        "The support at {point} is turned {angle} counterclockwise{stop}", angle=givens.rotation(support)
    )


def _stiffness_stated(beam: Beam) -> Words:
    is_in_ei = beam.rigidity is not None and symbols_in(beam.rigidity) == {"EI"} and not beam.segments
    if is_in_ei and isinstance(multiple := beam.ei / symbol("EI"), Q) and multiple != 1:
        # "EI = 6EI" would not be true.
        return _("The stiffness is {steps}.", steps=exactly(multiple) * EI)
    stated = all_of(
        givens.equal(Symbol(name), value)
        for name, value in givens.stiffness_givens(beam)
        if not givens.is_from_section(beam, name)
    )
    return stated and joined([stated, "."], "")


def _stiffness_steps(beam: Beam, letters: Mapping[Exact, str]) -> Words:
    step = _("{stiffness} from {start} to {end}")
    return all_of(
        step(stiffness=stiffness, start=point_name(letters[a]), end=point_name(letters[b]))
        for a, b, __ in (beam.stiffness_steps if beam.segments else ())
        if (stiffness := givens.stiffness_after(beam, a))
    )


def _support(beam: Beam, support: Support, letter: str) -> Text:
    details = []
    if support.stiffness is not None:
        details.append(_("stiffness {k}", k=givens.spring(beam, support)))
    if support.rotational_stiffness is not None:
        details.append(_("with a rotational spring, {k}", k=givens.rotational_spring(beam, support)))
    if support.across_gap:
        details.append(_("it lies {size} below the unloaded beam", size=givens.settlement(beam, support)))
    elif support.settlement:
        moves = (
            _("it is raised by {size}") if known_sign(support.settlement) == -1 else _("it settles by {size}")
        )
        details.append(moves(size=givens.settlement(beam, support)))
    if support.rotation:
        clockwise = known_sign(support.rotation) == -1
        turns = (
            _("it is turned clockwise by {angle}")
            if clockwise
            else _("it is turned counterclockwise by {angle}")
        )
        details.append(turns(angle=givens.rotation(support)))
    return _support_words(support.kind)(point=letter), (" (", joined(details, "; "), ")") if details else ""


def _support_words(kind: SupportKind) -> Message:
    match kind:
        case "pin":
            return _("a pin at {point}")
        case "roller":
            return _("a roller at {point}")
        case "fixed":
            return _("a fixed support at {point}")
        case "guided":
            return _("a guided support (it slides vertically and cannot turn) at {point}")
        case "spring":
            return _("a spring at {point}")
    assert_never(kind)


def _load(beam: Beam, load: Load, letters: Mapping[Exact, str]) -> Message:
    def acting(value: Exact, dimension: Dimension) -> Message:
        backward = known_sign(value) == -1
        ways = (_("{size} downward"), _("{size} upward"))
        if dimension == MOMENT:
            ways = (_("{size} counterclockwise"), _("{size} clockwise"))
        return (
            ways[backward](size=given(-value if backward else value, beam, dimension)) if value else _("zero")
        )

    match load:
        case Couple():
            return _("a couple of {size} at {point}", size=acting(load.value, MOMENT), point=letters[load.at])
        case PointLoad():
            return _("a force of {size} at {point}", size=acting(load.value, FORCE), point=letters[load.at])
        case DistributedLoad():
            first, last = (acting(value, FORCE_PER_LENGTH) for value in load.sizes)
            spread = _("a load that varies linearly from {first} at {start} to {last} at {end}", last=last)
            if load.start_value == load.end_value:
                spread = _("a uniform load of {first} from {start} to {end}")
            return spread(first=first, start=letters[load.start], end=letters[load.end])
    assert_never(load)
