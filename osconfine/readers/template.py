"""A schedule and a column file to fill in. Each holds an example that runs as it stands."""

from typing import Any

from ..basics.documents import FORMAT_VERSION
from ..basics.units import SYSTEMS, reading_unit
from ..columns.records import FLAT_NAMES
from .notation import kind_of, part_and_key
from .vocabulary import MEANINGS

# In N and mm. A value that is None is left for the user.
# fmt: off
_RECTANGLE: dict[str, Any] = {
    "diameter": None, "width": 400, "depth": 400, "corner_radius": 30, "cover": 30, "concrete_strength": 25,
    "ties_kind": "hoop", "ties_diameter": 8, "ties_spacing": 200, "ties_strength": 300,
    "ties_legs_along_width": 2, "ties_legs_along_depth": 2, "ties_hooks": 135,
    "bars_count": 8, "bars_diameter": 20, "bars_strength": 420, "bars_surface": "ribbed", "bars_lap_length": None,
    "wrap_thickness": 0.167, "wrap_layers": 2, "wrap_modulus": 230e3, "wrap_strength": 3800,
    "length": 1500, "axial_load": 900e3, "hinges": "start",
}
# fmt: on
_FOR_RECTANGLES = ("width", "depth", "corner_radius", "ties_legs_along_width", "ties_legs_along_depth")
_CIRCLE = _RECTANGLE | dict.fromkeys(_FOR_RECTANGLES) | {"diameter": 450, "ties_kind": "spiral", "ties_spacing": 100}


def _unit(name: str, units: str) -> tuple[str, float] | None:
    """A field's unit, and its size in N and mm."""
    system = SYSTEMS[units]
    kind = kind_of(*part_and_key(name))
    if kind == "force":
        force = reading_unit(units, "force")
        return force.name, force.size * system.force
    return (system.names[kind], system.size(kind)) if kind in system.names else None


def _value(name: str, value: Any, units: str) -> Any:
    unit = _unit(name, units)
    if value is None or unit is None:
        return value
    rounded = float(f"{value / unit[1]:.3g}")
    return int(rounded) if rounded.is_integer() else rounded


def schedule(units: str) -> list[list[object]]:
    """The header, and a row for a rectangle and for a circle."""
    header: list[object] = ["id"]
    for name in _RECTANGLE:
        unit = _unit(name, units)
        header.append(f"{name} [{unit[0]}]" if unit else name)
    rows = [[*header, "units", "format_version"]]
    for label, example in (("C1", _RECTANGLE), ("C2", _CIRCLE)):
        rows.append([label, *(_value(name, value, units) for name, value in example.items()), units, FORMAT_VERSION])
    return rows


def column_file(units: str) -> str:
    lines = [
        "# One column. Leave out [ties], [bars] or [wrap] if it has none. For a circle, give a diameter in place of",
        '# the width, depth, corner radius and legs. A value may carry its own unit, in quotes: modulus = "230 GPa".',
        f"format_version = {FORMAT_VERSION}",
        f'units = "{units}"',
    ]
    last_part = None
    for name, example in _RECTANGLE.items():
        if example is None or name not in FLAT_NAMES:
            continue
        part, key = FLAT_NAMES[name]
        if part != last_part:
            lines += ["", f"[{part}]"]
        last_part = part
        value = _value(name, example, units)
        unit = _unit(name, units)
        setting = f'{key} = "{value}"' if isinstance(value, str) else f"{key} = {value}"
        lines.append(f"{setting:26}# {MEANINGS[name]}" + (f", in {unit[0]}" if unit else ""))
    return "\n".join(lines) + "\n"
