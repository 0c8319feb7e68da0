"""Whole files of one material, or of a library of them."""

from collections.abc import Iterable, Mapping, Sequence

from ..basics import disk, documents
from ..basics.errors import InputError
from ..basics.text import csv_text
from ..basics.values import choice
from ..opensees import script
from . import stored
from .commands import check_tag
from .material import STAMP, Material, backbone_lines, backbone_points, csv_comment, from_body, stored_form

FORMATS = ("py", "tcl", "csv", "json")

_FIND_OPS = """
if "ops" not in dir():
    try:
        import openseespy.opensees as ops
    except RuntimeError:  # OpenSeesPy 3.7.1.2 with no system BLAS
        from osconfine import load_opensees

        ops = load_opensees()

"""


def material_text(material: Material, format: str, tag: int) -> str:
    tag = check_tag(tag)
    if choice("format", format, FORMATS) == "py":
        return script.comment([STAMP]) + _FIND_OPS + material.to_python(tag)
    if format == "tcl":
        return script.comment([STAMP]) + material.to_tcl(tag)
    return material.to_csv() if format == "csv" else material.to_json()


def tag_map(names: Iterable[str], first_tag: int) -> dict[str, int]:
    return {name: check_tag(tag) for tag, name in enumerate(names, check_tag(first_tag))}


def library_table(
    materials: Mapping[str, Material], first_tag: int
) -> tuple[Sequence[str], Iterable[Sequence[object]], list[str]]:
    """A header, the backbones' points, and the lines that name their origins."""
    tags = tag_map(materials, first_tag)
    origins = (f"tag {tags[name]}: {line}" for name, each in materials.items() for line in backbone_lines(each))
    rows = ((name, tags[name], *point) for name, each in materials.items() for point in backbone_points(each))
    return ("id", "tag", "strain", "stress"), rows, [STAMP, *origins]


def require_one_system(units: Iterable[str]) -> None:
    systems = set(units)
    if len(systems) > 1:
        raise InputError(
            f"one OpenSees model has one unit system, and these are in {' and '.join(sorted(systems))}.", "units"
        )


def script_text(blocks: Mapping[str, str], tags: Mapping[str, int], format: str, start: str = "", end: str = "") -> str:
    """Blocks of Python or Tcl by id, under their tag map, and between the texts `start` and `end`."""
    if format == "py":
        head = _FIND_OPS + "TAGS = {\n" + "".join(f"    {name!a}: {tag},\n" for name, tag in tags.items()) + "}\n"
    else:
        entries = (f"dict set osconfine_tags {script.tcl_word(name)} {tag}\n" for name, tag in tags.items())
        head = "\nset osconfine_tags [dict create]\n" + "".join(entries)
    titled = ("\n" + script.comment([f"tag {tags[name]}: {name}"]) + block for name, block in blocks.items())
    return script.comment([STAMP]) + head + start + "".join(titled) + end


def library_text(materials: Mapping[str, Material], format: str, first_tag: int = 1) -> str:
    """Write many materials as the text of one file.

    Parameters
    ----------
    materials : dict of Material
        By their ids.
    format : {"py", "tcl", "csv", "json"}
    first_tag : int
        The materials are tagged in order from here.

    Returns
    -------
    str
        Its map from ids to tags is the dict ``TAGS`` in Python, the dict ``osconfine_tags`` in Tcl, and ``tags`` in
        JSON.
    """
    if not all(isinstance(name, str) and isinstance(each, Material) for name, each in materials.items()):
        raise InputError("materials must map text ids to Materials.", "materials")
    require_one_system(each.curve.units for each in materials.values())
    tags = tag_map(materials, first_tag)
    if choice("format", format, FORMATS) == "json":
        bodies = {name: stored.to_body(stored_form(each)) for name, each in materials.items()}
        return documents.dump("library", {"tags": tags, "materials": bodies})
    if format == "csv":
        header, rows, notes = library_table(materials, first_tag)
        return csv_comment(notes) + csv_text(header, rows)
    write = Material.to_python if format == "py" else Material.to_tcl
    return script_text({name: write(each, tags[name]) for name, each in materials.items()}, tags, format)


def load_material(path: disk.PathLike) -> Material:
    """Read a material from an exported JSON file.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    Material
    """
    return documents.load(documents.read(path, disk.LARGEST_TABLE), "material", path, from_body)


def load_library(path: disk.PathLike) -> dict[str, tuple[int, Material]]:
    """Read the materials of an exported JSON library.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    dict
        For each id, its tag and its `Material`.
    """

    def build(body: documents.Json) -> dict[str, tuple[int, Material]]:
        return {name: (int(body["tags"][name]), from_body(each)) for name, each in body["materials"].items()}

    return documents.load(documents.read(path, disk.LARGEST_TABLE), "library", path, build)
