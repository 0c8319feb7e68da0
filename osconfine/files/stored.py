"""Materials, libraries and calibrations as versioned JSON.

A material is stored with its commands, so that it loads back the same even after a release that fits it otherwise.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeVar

from .._records import from_parts, to_parts
from .._values import FrozenDict, choice, number, positive
from .._version import __version__
from ..curve import Curve, Origin
from ..errors import InputError
from ..materials.build import KINDS
from ..materials.fit import FitErrors
from ..materials.material import AFTER, Material
from ..materials.steps import Ref
from ..mechanics.shapes import SHAPES
from ..models.registry import MODELS
from ..table import Table
from ..units import SYSTEMS
from . import disk

if TYPE_CHECKING:
    from ..evidence.calibration import Calibration

T = TypeVar("T")
Json = dict[str, Any]

FORMAT_VERSION = 1


def _dump(kind: str, body: Json) -> str:
    document = {
        "format": f"osconfine-{kind}",
        "format_version": FORMAT_VERSION,
        "osconfine_version": __version__,
        **body,
    }
    text = json.dumps(document, indent=1, allow_nan=False)
    return re.sub(r"(?<=[\d\[]),?\n +(?=[-\d\]])", lambda match: ", " if match[0][0] == "," else "", text) + "\n"


def _load(text: str, kind: str, name: disk.PathLike, build: Callable[[Json], T]) -> T:
    try:
        document = json.loads(text)
        found = document.get("format") if isinstance(document, dict) else None
        if found != f"osconfine-{kind}":
            raise InputError(f"its format is {found!r}")
        if document["format_version"] != FORMAT_VERSION:
            raise InputError(f"its format_version is {document['format_version']!r}, which needs a newer osconfine")
        return build(document)
    except KeyError as error:
        raise InputError(f"{name} is not a usable osconfine {kind}: {error} is missing.") from None
    except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError, RecursionError) as error:
        raise InputError(f"{name} is not a usable osconfine {kind}: {error}") from None


def _read(path: disk.PathLike, limit: int) -> str:
    return disk.decode(disk.read_bytes(path, limit), path)


def _material_body(material: Material) -> Json:
    curve, origin = material.curve, material.curve.origin
    shape = curve._shape
    return {
        "kind": material.kind,
        "model": origin.model,
        "region": origin.region,
        "units": curve.units,
        "column": origin.column and to_parts(origin.column),
        "model_options": origin.options,
        "coefficients": origin.coefficients,
        "scale": origin.scale,
        "model_notes": origin.notes,
        "options": material.options,
        "notes": material.notes,
        "errors": material.errors._asdict(),
        "strain": material.backbone.strain.tolist(),
        "stress": material.backbone.stress.tolist(),
        "failure": curve.failure,
        "unconfined_mpa": curve._unconfined,
        "shape_mpa": {
            "type": type(shape).__name__,
            **{field.name: getattr(shape, field.name) for field in fields(shape)},
        },
        "steps": [
            [{"step": word.step} if isinstance(word, Ref) else word for word in step] for step in material._steps
        ],
    }


def _material(body: Json) -> Material:
    units, stored = choice("units", body["units"], SYSTEMS), dict(body["shape_mpa"])
    kind = SHAPES[choice("shape", stored.pop("type"), SHAPES)]
    values: Json = {
        k: tuple(number(k, x) for x in v) if isinstance(v, list) else number(k, v) for k, v in stored.items()
    }
    strength, strain = (positive("scale", factor) for factor in body["scale"])
    origin = Origin(
        choice("model", body["model"], (*MODELS, "measured")),
        body["column"] and from_parts(body["column"], units),
        choice("region", body["region"], ("core", "cover")),
        FrozenDict(body["model_options"]),
        FrozenDict(body["coefficients"]),
        tuple(map(str, body["model_notes"])),
        (strength, strain),
    )
    failure = choice("failure", body["failure"], ("wrap", "concrete", "spalling"))
    choice("after", body["options"]["after"], AFTER)
    return Material(
        choice("kind", body["kind"], KINDS),
        Curve(kind(**values), units, origin, failure, positive("unconfined_mpa", body["unconfined_mpa"])),
        Table(body["strain"], body["stress"]),
        FitErrors(**{name: number(name, value) for name, value in body["errors"].items()}),
        FrozenDict(body["options"]),
        tuple(map(str, body["notes"])),
        tuple(tuple(map(_word, step)) for step in body["steps"]),
    )


def _word(stored: Any) -> Any:
    """Other JSON tools write 1.0 back as 1."""
    return Ref(**stored) if isinstance(stored, dict) else float(stored) if type(stored) is int else stored


def material_json(material: Material) -> str:
    return _dump("material", _material_body(material))


def material_from_json(text: str, name: disk.PathLike = "the text") -> Material:
    return _load(text, "material", name, _material)


def load_material(path: disk.PathLike) -> Material:
    """The material in an exported JSON file."""
    return material_from_json(_read(path, disk.LARGEST_TABLE), path)


def library_json(materials: Mapping[str, Material], tags: Mapping[str, int]) -> str:
    return _dump(
        "library", {"tags": dict(tags), "materials": {name: _material_body(m) for name, m in materials.items()}}
    )


def load_library(path: disk.PathLike) -> dict[str, tuple[int, Material]]:
    """Each id of an exported JSON library, with its tag and material."""

    def build(body: Json) -> dict[str, tuple[int, Material]]:
        return {name: (int(body["tags"][name]), _material(stored)) for name, stored in body["materials"].items()}

    return _load(_read(path, disk.LARGEST_TABLE), "library", path, build)


def save_calibration(calibration: Calibration, path: disk.PathLike) -> None:
    body = {
        "model": calibration.model.name,
        "coefficients": calibration.model.coefficients,
        "estimates": {name: estimate._asdict() for name, estimate in calibration.estimates.items()},
        "tests": calibration.tests,
        "mean_errors": {name: getattr(calibration, name)._asdict() for name in ("before", "after", "held_out")},
        "held_out_by": calibration.held_out_by,
        "prior": calibration.prior,
        "warnings": calibration.warnings,
    }
    disk.write_whole(path, _dump("calibration", body))


def load_calibration(path: disk.PathLike) -> Calibration:
    """A saved calibration. Its path alone also works wherever a model's name does."""
    from ..evidence.calibration import Calibration, Estimate, MeanErrors

    def build(body: Json) -> Calibration:
        model = MODELS[choice("model", body["model"], MODELS)]
        changed = {
            k: v for k, v in body["coefficients"].items() if k in body["estimates"] or v != model.coefficients.get(k)
        }
        return Calibration(
            model=model.with_coefficients(**changed),
            estimates=FrozenDict({name: Estimate(**estimate) for name, estimate in body["estimates"].items()}),
            tests=int(body["tests"]),
            held_out_by=str(body["held_out_by"]),
            prior=body["prior"],
            warnings=tuple(map(str, body["warnings"])),
            **{name: MeanErrors(**errors) for name, errors in body["mean_errors"].items()},
        )

    return _load(_read(path, disk.LARGEST_SETTINGS), "calibration", path, build)
