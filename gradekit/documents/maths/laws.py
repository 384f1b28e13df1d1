"""The general formulas that worked solutions quote. The page of formulas prints the same ones."""

from gradekit.documents.maths.formulas import EI, Brackets, Formula, Integral, Name, Number, Shown, Symbol

_M, _I, _W = Name("M"), Name("I"), Name("w")
RISE = Shown(("Δ", _W))
BENDING_STRESS = _M * Name("c") / _I
SHEAR_STRESS = Name("V") * Name("Q") / (_I * Name("t"))
CENTROID_NAME = Name("y", barred=True)
CENTROID = Shown(("Σ", Name("A"), Name("y"))) / Shown(("Σ", Name("A")))
PARALLEL_AXES = Shown(
    (
        "Σ",
        Brackets(
            Name("b") * Name("h") ** 3 / Number("12") + Name("A") * Brackets(Name("y") - CENTROID_NAME) ** 2,
            "[]",
        ),
    )
)
CURVATURE_FROM_HEAT = Shown((Name("α"), " ", "Δ", Name("T"))) / Name("h")


def uniform_on_cantilever(base: Formula) -> Formula:
    """The moment of a uniform load, at a distance `base` from where it starts."""
    return -_W * base**2 / Number("2")


def uniform_on_span(base: Formula) -> Formula:
    """The moment at the middle of a simple span under a uniform load."""
    return _W * base**2 / Number("8")


def growing_on_cantilever(base: Formula) -> Formula:
    """The moment of a load that grows from nought by `RISE` over a length l."""
    return -RISE * base**3 / (Number("6") * Name("l"))


def bending(x: Symbol) -> Formula:
    """EI times the curvature, which equals the moment."""
    d = Name("d")
    return Shown((EI, " ", d**2, Name("y"), "/", d, x**2))


def over_rigidity(product: Formula, x: Symbol) -> Formula:
    """The work of one moment through the bending that another causes, given their product."""
    return Integral(product / EI, x)


def strain_energy(x: Symbol) -> Formula:
    return Integral(_M**2 / (Number("2") * EI), x)


def energy_rate(load: Formula, x: Symbol) -> Formula:
    """The derivative of the strain energy with respect to a load."""
    return Integral(_M / EI * partial(_M, load), x)


def partial(top: Formula, bottom: Formula) -> Formula:
    return Shown((Shown(("∂", top)) / Shown(("∂", bottom)),))


def slashed(top: Formula, bottom: Formula) -> Formula:
    """A partial derivative, for a sentence."""
    return Shown(("∂", top, "/", "∂", bottom))


def support_terms(force: Formula, couple: Formula, spring: Formula) -> tuple[Formula, Formula, Formula]:
    """What a settlement s, a rotation φ and a spring k add to a movement that is found from energy.

    `force` and `couple` are the support's reactions to one unit of load, and `spring` is its real force.
    """
    return Name("s") * force, -Name("φ") * couple, spring / Name("k") * force


def heat_term(moment: Formula, x: Symbol) -> Formula:
    """What a curvature κ from temperature adds to a movement, given the `moment` of one unit of load."""
    return Integral(Name("κ") * moment, x)


def rotational_spring_term(couple: Formula, spring: Formula) -> Formula:
    """What a rotational spring adds, as in `support_terms`. `spring` is its real moment."""
    return spring / Name("k", "θ") * couple


def _indexed(letter: str, *indices: str) -> list[Name]:
    return [Name(letter, index) for index in indices]


_L, _TWO, _SIX = Name("L"), Number("2"), Number("6")
(_M1, _M2, _M3), (_L1, _L2), (_T1, _T2) = _indexed("M", *"123"), _indexed("L", *"12"), _indexed("T", *"12")
THREE_MOMENTS = _M1 * _L1 + _TWO * _M2 * Brackets(_L1 + _L2) + _M3 * _L2, -_T1 - _T2
LOAD_TERM = _SIX * Name("A") * Name("x", barred=True) / _L
FROM_SETTLEMENT = _SIX * EI * Name("h") / _L
STIFFNESS = Number("4") * EI / _L


def slope_deflection(letter: str) -> tuple[Formula, Formula]:
    """The moment at a span's near end, from the rotations, which have this letter, and that of its chord."""
    near, far = _indexed(letter, "n", "f")
    return Name("M", "nf"), _TWO * EI / _L * Brackets(_TWO * near + far - Number("3") * Name("ψ")) + Name(
        "FEM", "nf"
    )


def from_settlement(is_reduced: bool) -> Formula:
    return Number("3" if is_reduced else "6") * EI * Name("Δ") / _L**2


def from_rotation(factor: int) -> Formula:
    return Number(str(factor)) * EI * Name("θ") / _L if factor else Number("0")
