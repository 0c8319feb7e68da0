"""A material as plain data.

It is stored with its commands, so that it loads back the same even after a release that fits it otherwise.
"""

from dataclasses import fields
from typing import Any, NamedTuple

from ..basics.documents import Json
from ..basics.units import SYSTEMS
from ..basics.values import FrozenDict, choice, number, positive
from ..columns.records import from_parts, to_parts
from ..curves.curve import Curve, Origin, own_model_of, scatter_of, shape_of, unconfined_mpa
from ..curves.scatter import Scatter
from ..curves.table import Table
from ..mechanics.shapes import CURVE_SHAPES
from ..models.model import FAILURES
from ..models.own import OwnModel
from ..models.registry import MODELS
from .fit import FitErrors
from .kinds import AFTER, KINDS
from .steps import MaterialCommand, Ref


class Stored(NamedTuple):
    """A Material's fields, in order."""

    kind: str
    curve: Curve
    backbone: Table
    errors: FitErrors
    options: FrozenDict[Any]
    notes: tuple[str, ...]
    steps: tuple[MaterialCommand, ...]


def to_body(material: Stored) -> Json:
    curve = material.curve
    origin = material.curve.origin
    shape = shape_of(curve)
    scatter = scatter_of(origin)
    return {
        "kind": material.kind,
        "model": origin.model,
        **({"own_model": True} if own_model_of(origin) else {}),
        "region": origin.region,
        "units": curve.units,
        "column": origin.column and to_parts(origin.column),
        "model_options": origin.options,
        "coefficients": origin.coefficients,
        **({"scatter": scatter.to_json()} if scatter else {}),
        "scale": origin.scale,
        "model_notes": origin.notes,
        "options": material.options,
        "notes": material.notes,
        "errors": material.errors._asdict(),
        "strain": material.backbone.strain.tolist(),
        "stress": material.backbone.stress.tolist(),
        "failure": curve.failure,
        "unconfined_mpa": unconfined_mpa(curve),
        "shape_mpa": {
            "type": type(shape).__name__,
            **{field.name: getattr(shape, field.name) for field in fields(shape)},
        },
        "steps": [[{"step": word.step} if isinstance(word, Ref) else word for word in step] for step in material.steps],
    }


def from_body(body: Json) -> Stored:
    units = choice("units", body["units"], SYSTEMS)
    stored = dict(body["shape_mpa"])
    kind = CURVE_SHAPES[choice("shape", stored.pop("type"), CURVE_SHAPES)]
    values: Json = {
        k: tuple(number(k, x) for x in v) if isinstance(v, list) else number(k, v) for k, v in stored.items()
    }
    strength, strain = (positive("scale", factor) for factor in body["scale"])
    is_own = body.get("own_model", False)
    origin = Origin(
        str(body["model"]) if is_own else choice("model", body["model"], (*MODELS, "measured", "known")),
        body["column"] and from_parts(body["column"], units),
        choice("region", body["region"], ("core", "cover")),
        FrozenDict(body["model_options"]),
        FrozenDict(body["coefficients"]),
        tuple(map(str, body["model_notes"])),
        (strength, strain),
        OwnModel(None) if is_own else None,
        Scatter.from_json(body.get("scatter")),
    )
    failure = choice("failure", body["failure"], FAILURES)
    choice("after", body["options"]["after"], AFTER)
    return Stored(
        choice("kind", body["kind"], KINDS),
        Curve(kind(**values), units, origin, failure, positive("unconfined_mpa", body["unconfined_mpa"])),
        Table(body["strain"], body["stress"]),
        FitErrors(**{name: number(name, value) for name, value in body["errors"].items()}),
        FrozenDict(body["options"]),
        tuple(map(str, body["notes"])),
        tuple(tuple(map(_word, step)) for step in body["steps"]),
    )


def _word(stored: Any) -> Any:
    """Return a stored word of a command. Other JSON tools write 1.0 back as 1."""
    if isinstance(stored, dict):
        return Ref(**stored)
    return float(stored) if type(stored) is int else stored
