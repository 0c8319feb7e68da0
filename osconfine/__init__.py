"""Published confined-concrete models as stress-strain tables and OpenSeesPy materials.

Column -> model -> Curve -> Table -> Material -> FibreSection -> Member -> OpenSees
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._version import __version__
from .basics.errors import (
    CalibrationWarning,
    DoubtfulInputWarning,
    FitWarning,
    IgnoredInputWarning,
    InputError,
    OpenSeesError,
    OsconfineWarning,
    RangeWarning,
    TooFewTestsError,
)
from .columns.circle import Circle
from .columns.column import Column
from .columns.oblong import Oblong
from .columns.octagon import Octagon
from .columns.outline import Outline
from .columns.parts import Bars, Concrete, Ties, Wrap
from .columns.rectangle import Rectangle
from .columns.shape import SectionShape
from .columns.specimen import Specimen
from .curves.adapters import to_concreteproperties, to_structuralcodes
from .curves.curve import Curve
from .curves.known import known_curve
from .curves.table import Table

if TYPE_CHECKING:
    from .analysis.axial import AxialResponse, axial_response
    from .analysis.batch import Outcome, run_batch
    from .analysis.bending import MomentCurvature, moment_curvature
    from .analysis.element import element_test
    from .analysis.interaction import Interaction, interaction
    from .analysis.lateral import LateralResponse, lateral_response
    from .assessment.assess import Assessment, assess
    from .assessment.factors import Factors
    from .assessment.layers import layers_needed
    from .assessment.retrofit import Retrofit
    from .assessment.utilisation import Utilisation, utilisation, utilization
    from .curves.measured import MeasuredCurve, measured_curve
    from .evidence.advice import Recommendation, recommend
    from .evidence.calibration import calibrate
    from .evidence.scoreboard import scoreboard
    from .evidence.specimens import specimens
    from .evidence.verification import verify
    from .materials.build import material
    from .materials.export import library_text, load_library, load_material
    from .materials.material import Material
    from .models.calibrated import Calibration, load_calibration
    from .models.evaluate import Prediction, curve, predict
    from .models.lookup import model_info
    from .models.mesbah2017 import damage_from_load
    from .models.model import Law, Model, Option, Range, Solution
    from .models.registry import model_names
    from .opensees.loader import load_opensees
    from .readers.column_file import read_column
    from .readers.forces import read_forces
    from .readers.record import read_record
    from .readers.schedule import ScheduleRow, read_columns, read_schedule, read_tests
    from .structures.lumped import LumpedMember, lumped_member
    from .structures.member import Member, member
    from .structures.monitor import Monitor, monitor
    from .structures.section import FiberSection, FibreSection, fiber_section, fibre_section

# Loaded on first use, so that importing osconfine costs little more than importing numpy.
_LAZY = {
    "models.evaluate": ("Prediction", "curve", "predict"),
    "models.lookup": ("model_info",),
    "models.mesbah2017": ("damage_from_load",),
    "models.model": ("Law", "Model", "Option", "Range", "Solution"),
    "models.registry": ("model_names",),
    "analysis.batch": ("Outcome", "run_batch"),
    "analysis.element": ("element_test",),
    "opensees.loader": ("load_opensees",),
    "assessment.assess": ("Assessment", "assess"),
    "analysis.axial": ("AxialResponse", "axial_response"),
    "analysis.bending": ("MomentCurvature", "moment_curvature"),
    "analysis.lateral": ("LateralResponse", "lateral_response"),
    "structures.lumped": ("LumpedMember", "lumped_member"),
    "structures.member": ("Member", "member"),
    "analysis.interaction": ("Interaction", "interaction"),
    "structures.section": ("FiberSection", "FibreSection", "fiber_section", "fibre_section"),
    "structures.monitor": ("Monitor", "monitor"),
    "evidence.advice": ("Recommendation", "recommend"),
    "evidence.calibration": ("calibrate",),
    "models.calibrated": ("Calibration", "load_calibration"),
    "assessment.layers": ("layers_needed",),
    "assessment.retrofit": ("Retrofit",),
    "assessment.utilisation": ("Utilisation", "utilisation", "utilization"),
    "evidence.scoreboard": ("scoreboard",),
    "evidence.specimens": ("specimens",),
    "evidence.verification": ("verify",),
    "readers.column_file": ("read_column",),
    "materials.export": ("library_text", "load_library", "load_material"),
    "readers.forces": ("read_forces",),
    "assessment.factors": ("Factors",),
    "readers.record": ("read_record",),
    "readers.schedule": ("ScheduleRow", "read_columns", "read_schedule", "read_tests"),
    "materials.build": ("material",),
    "materials.material": ("Material",),
    "curves.measured": ("MeasuredCurve", "measured_curve"),
}

__all__ = [
    "Assessment",
    "AxialResponse",
    "Bars",
    "Calibration",
    "CalibrationWarning",
    "Circle",
    "Column",
    "Concrete",
    "Curve",
    "DoubtfulInputWarning",
    "Factors",
    "FiberSection",
    "FibreSection",
    "FitWarning",
    "IgnoredInputWarning",
    "InputError",
    "Interaction",
    "LateralResponse",
    "Law",
    "LumpedMember",
    "Material",
    "MeasuredCurve",
    "Member",
    "Model",
    "MomentCurvature",
    "Monitor",
    "Oblong",
    "Octagon",
    "OpenSeesError",
    "Option",
    "OsconfineWarning",
    "Outcome",
    "Outline",
    "Prediction",
    "Range",
    "RangeWarning",
    "Recommendation",
    "Rectangle",
    "Retrofit",
    "ScheduleRow",
    "SectionShape",
    "Solution",
    "Specimen",
    "Table",
    "Ties",
    "TooFewTestsError",
    "Utilisation",
    "Wrap",
    "__version__",
    "assess",
    "axial_response",
    "calibrate",
    "curve",
    "damage_from_load",
    "element_test",
    "fiber_section",
    "fibre_section",
    "interaction",
    "known_curve",
    "lateral_response",
    "layers_needed",
    "library_text",
    "load_calibration",
    "load_library",
    "load_material",
    "load_opensees",
    "lumped_member",
    "material",
    "measured_curve",
    "member",
    "model_info",
    "model_names",
    "moment_curvature",
    "monitor",
    "predict",
    "read_column",
    "read_columns",
    "read_forces",
    "read_record",
    "read_schedule",
    "read_tests",
    "recommend",
    "run_batch",
    "scoreboard",
    "specimens",
    "to_concreteproperties",
    "to_structuralcodes",
    "utilisation",
    "utilization",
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
