"""A laboratory record in a CSV or xlsx file."""

from typing import Any

from ..basics.disk import PathLike
from ..basics.errors import InputError
from ..basics.units import SYSTEMS, unit_size
from ..basics.values import number
from ..columns.fields import Field
from ..curves.measured import MeasuredCurve, measured_curve
from .schedule import raise_faults, system_name
from .sheet import letter, open_sheet

_FIELDS = {"strain": Field("ratio"), "stress": Field("stress")}
_QUANTITIES = {
    name: name.rpartition("_")[2]
    for kind in ("", "axial_", "compressive_")
    for name in (f"{kind}strain", f"{kind}stress")
}


def read_record(
    path: PathLike,
    *,
    units: str = "N-mm",
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    **options: Any,
) -> MeasuredCurve:
    """The curve of a table with `strain` and `stress` columns. `options` go to `oc.measured_curve`."""
    table = open_sheet(path, _QUANTITIES.__contains__, encoding=encoding, decimal=decimal, sheet=sheet)
    units = system_name(units)
    places = {
        kind: [i for i, h in enumerate(table.headers) if _QUANTITIES.get(h.name) == kind]
        for kind in ("strain", "stress")
    }
    if any(len(found) != 1 for found in places.values()):
        raise InputError(f"{path}, row {table.header_row}: it needs one column named strain and one named stress.")
    columns = [(kind, found[0], table.headers[found[0]].unit) for kind, found in places.items()]
    header_unit, given = columns[0][2], options.get("strain_unit")
    if header_unit:
        if given and unit_size("strain_unit", given, "ratio") != unit_size("strain", header_unit, "ratio"):
            raise InputError(f"strain_unit = {given!r}, but the header of {path} says {header_unit!r}.", "strain_unit")
        options["strain_unit"] = "ratio"

    values: dict[str, list[float]] = {"strain": [], "stress": []}
    faults = []
    for row, cells in table.rows:
        for kind, index, unit in columns:
            try:
                cell = table.numbers.value(
                    kind, _FIELDS[kind], cells[index] if index < len(cells) else None, unit, SYSTEMS[units]
                )
                values[kind].append(number(kind, "" if cell is None else cell))
            except InputError as error:
                faults.append(f"row {row}, column {letter(index)}: {error}")
    raise_faults(path, faults)
    return measured_curve(values["strain"], values["stress"], units=units, **options)
