"""The analyses as commands for a script of the user's own. Each records force against deformation to a file."""

from ..opensees.script import Command
from ..structures.member import Member
from ..structures.section import FibreSection
from . import plane
from .lateral import cantilever

_STEPS = 400


def bending(section: FibreSection, tag: int, axial_load: float, last_curvature: float) -> list[Command]:
    return [
        ("model", "basic", "-ndm", 2, "-ndf", 3),
        ("node", 1, 0.0, 0.0),
        ("node", 2, 0.0, 0.0),
        ("fix", 1, 1, 1, 1),
        ("fix", 2, 0, 1, 0),
        *section.commands(tag),
        ("element", "zeroLengthSection", 1, 1, 2, tag),
        *plane.loading((0.0 - axial_load, 0.0, 0.0), (0.0, 0.0, 1.0), 1e-10),
        *_drive(f"moment-curvature-{tag}.out", 3, last_curvature),
    ]


def pushover(made: Member, tag: int, p_delta: bool, last_displacement: float) -> list[Command]:
    return [*cantilever(made, tag, p_delta), *_drive(f"pushover-{tag}.out", 1, last_displacement)]


def _drive(file: str, freedom: int, last: float) -> list[Command]:
    return [
        ("recorder", "Node", "-file", file, "-time", "-node", 2, "-dof", freedom, "disp"),
        ("integrator", "DisplacementControl", 2, freedom, float(f"{last / _STEPS:.7g}")),
        ("analyze", _STEPS),
        ("wipe",),
    ]
