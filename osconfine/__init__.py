"""Published confined-concrete models as stress-strain tables and OpenSeesPy materials.

Column -> model -> Curve -> Table -> Material -> OpenSees
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .adapters import to_concreteproperties, to_structuralcodes
from .column import Bars, Circle, Column, Concrete, Rectangle, Ties, Wrap
from .curve import Curve
from .errors import (
    CalibrationWarning,
    FitWarning,
    IgnoredInputWarning,
    InputError,
    OpenSeesError,
    OsconfineWarning,
    RangeWarning,
    TooFewTestsError,
)
from .models.evaluate import Prediction, curve, predict
from .models.mesbah2017 import damage_from_load
from .models.model import Model
from .models.registry import model_info, model_names
from .table import Table

if TYPE_CHECKING:
    from .analysis.batch import Outcome, run_batch
    from .analysis.element import element_test
    from .analysis.loader import load_opensees
    from .analysis.responses import AxialResponse, MomentCurvature, axial_response, moment_curvature
    from .evidence.advice import Recommendation, recommend
    from .evidence.calibration import Calibration, calibrate
    from .evidence.scoring import scoreboard
    from .evidence.specimens import Specimen, specimens
    from .evidence.verification import verify
    from .files.column_file import read_column
    from .files.export import library_text
    from .files.record import read_record
    from .files.schedule import read_columns, read_tests
    from .files.stored import load_calibration, load_library, load_material
    from .materials.build import material
    from .materials.material import Material
    from .measured import MeasuredCurve, measured_curve
    from .structures.monitor import Monitor, monitor
    from .structures.section import FibreSection, fibre_section

# Loaded on first use, so that importing osconfine costs little more than importing numpy.
_LAZY = {
    "analysis.batch": ("Outcome", "run_batch"),
    "analysis.element": ("element_test",),
    "analysis.loader": ("load_opensees",),
    "analysis.responses": ("AxialResponse", "MomentCurvature", "axial_response", "moment_curvature"),
    "structures.section": ("FibreSection", "fibre_section"),
    "structures.monitor": ("Monitor", "monitor"),
    "evidence.advice": ("Recommendation", "recommend"),
    "evidence.calibration": ("Calibration", "calibrate"),
    "evidence.scoring": ("scoreboard",),
    "evidence.specimens": ("Specimen", "specimens"),
    "evidence.verification": ("verify",),
    "files.column_file": ("read_column",),
    "files.export": ("library_text",),
    "files.record": ("read_record",),
    "files.schedule": ("read_columns", "read_tests"),
    "files.stored": ("load_calibration", "load_library", "load_material"),
    "materials.build": ("material",),
    "materials.material": ("Material",),
    "measured": ("MeasuredCurve", "measured_curve"),
}

__all__ = [
    "AxialResponse",
    "Bars",
    "Calibration",
    "CalibrationWarning",
    "Circle",
    "Column",
    "Concrete",
    "Curve",
    "FibreSection",
    "FitWarning",
    "IgnoredInputWarning",
    "InputError",
    "Material",
    "MeasuredCurve",
    "Model",
    "MomentCurvature",
    "Monitor",
    "OpenSeesError",
    "OsconfineWarning",
    "Outcome",
    "Prediction",
    "RangeWarning",
    "Recommendation",
    "Rectangle",
    "Specimen",
    "Table",
    "Ties",
    "TooFewTestsError",
    "Wrap",
    "__version__",
    "axial_response",
    "calibrate",
    "curve",
    "damage_from_load",
    "element_test",
    "fibre_section",
    "library_text",
    "load_calibration",
    "load_library",
    "load_material",
    "load_opensees",
    "material",
    "measured_curve",
    "model_info",
    "model_names",
    "moment_curvature",
    "monitor",
    "predict",
    "read_column",
    "read_columns",
    "read_record",
    "read_tests",
    "recommend",
    "run_batch",
    "scoreboard",
    "specimens",
    "to_concreteproperties",
    "to_structuralcodes",
    "verify",
]

if not TYPE_CHECKING:  # type checkers should still flag a misspelt name

    def __getattr__(name: str) -> Any:
        for module, names in _LAZY.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f".{module}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
