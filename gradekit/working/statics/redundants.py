"""The reactions that a person would take as redundant, and the beam that is left without them."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.model import Beam
from gradekit.beams.solver.real import real_structure
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.model import Contact
from gradekit.working.statics.free_bodies import contacts_of


def choose_redundants(beam: Beam, named: Sequence[Contact] = ()) -> tuple[Beam, list[Contact]]:
    """Return the determinate beam that is left, and the redundants. A determinate beam comes back as it is.

    Those that are `named` are taken first, as many as the beam can spare. Beyond that, a cantilever is left
    where there is a fixed support, and otherwise a beam on its outer supports.
    """
    moments = []
    for contact in named:
        if contact.kind == "moment" and (hinged := _with_hinge(beam, contact.at)):
            beam = hinged
            moments.append(contact)
    structure, order = real_structure(beam), _keeping_order(beam)
    order.sort(key=lambda contact: len(named) - named.index(contact) if contact in named else 0)
    columns = dict(zip(contacts_of(structure), zip(*structure.coefficients(), strict=True), strict=True))
    rows = [[*row, ZERO] for row in zip(*(columns[contact] for contact in order), strict=True)]
    # A reaction is redundant if those before it can do its work: it is the last that its free vector uses.
    free = solve_linear(rows, len(order)).free
    dropped = [order[max(n for n, share in enumerate(vector) if share)] for vector in free]
    supports = (s.without((s.at, "force") in dropped, (s.at, "couple") in dropped) for s in beam.supports)
    released = replace(beam, supports=tuple(filter(None, supports))) if dropped else beam
    return released, sorted([*dropped, *moments], key=lambda contact: (contact.at, contact.kind == "couple"))


def support_moments(beam: Beam) -> list[Contact]:
    """Return the redundants that leave simple spans: the moments at walls and over inner supports."""
    inner = [Contact(s.at, "moment") for s in beam.supports[1:-1] if not s.gives_moment]
    return [*inner, *(Contact(s.at, "couple") for s in beam.supports if s.gives_moment)]


def _with_hinge(beam: Beam, at: Exact) -> Beam | None:
    """Return the beam with one more hinge, if it still stands then."""
    if at in beam.hinges or not beam.redundants:
        return None
    hinged = replace(beam, hinges=tuple(sorted((*beam.hinges, at))))
    rows = [[*row, ZERO] for row in real_structure(hinged).coefficients()]
    return hinged if len(solve_linear(rows, len(rows[0]) - 1).free) == hinged.redundants else None


def _keeping_order(beam: Beam) -> list[Contact]:
    """Supports that move are the first to go, since their movement then enters only their own equation."""
    walls = [s for s in beam.supports if s.is_wall]
    wall = min(walls, key=lambda s: (s.moves, s.at not in (0, beam.length)), default=None)
    holding = [s for s in beam.supports if s.gives_force]
    outer = holding[:1] + holding[-1:]
    forces = sorted(holding, key=lambda s: (s is not wall, bool(s.stiffness), s not in outer, s.moves))
    order = [Contact(s.at, "force") for s in forces]
    order += [Contact(s.at, "couple") for s in beam.supports if s.gives_moment and s is not wall]
    return order if wall is None else [order[0], Contact(wall.at, "couple"), *order[1:]]
