"""The general formulas that worked solutions quote. The page of formulas prints the same ones."""

from gradekit.documents.maths.formulas import EI, Formula, Integral, Name, Number, Shown, Symbol

_M, _I, _W = Name("M"), Name("I"), Name("w")
RISE = Shown(("Δ", _W))
BENDING_STRESS = _M * Name("c") / _I
SHEAR_STRESS = Name("V") * Name("Q") / (_I * Name("t"))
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
