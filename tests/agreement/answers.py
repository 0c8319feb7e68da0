"""What each function and each command says of one column. Each is worked out once, when a row asks for it."""

import csv
import json
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from click.testing import CliRunner

import osconfine as oc
from osconfine.cli import main
from osconfine.columns.column import parts_of
from osconfine.columns.part import part_name
from osconfine.columns.shape import stored_values


class Answers:
    def __init__(self, case):
        self.case = case
        self.given = (case.column, case.model)
        self.angle = 90 if case.direction == "width" else 0

    @cached_property
    def in_other_units(self):
        return Answers(self.case.to("kip-in" if self.case.column.units == "N-mm" else "N-mm"))

    @cached_property
    def predict(self):
        return oc.predict(*self.given)

    @cached_property
    def curve(self):
        return oc.curve(*self.given)

    @cached_property
    def axial_response(self):
        return oc.axial_response(*self.given)

    @cached_property
    def assess(self):
        return oc.assess(*self.given, **self.case.loading)

    @cached_property
    def fibre(self):
        return oc.lateral_response(*self.given, **self.case.loading)

    @cached_property
    def lumped(self):
        return oc.lateral_response(*self.given, **self.case.loading, element="lumped")

    @cached_property
    def backbone(self):
        case = self.case
        member = oc.lumped_member(*self.given, length=case.length, axial_load=case.axial_load, hinges=case.hinges)
        return member.backbone(case.direction)

    @cached_property
    def moment_curvature(self):
        return oc.moment_curvature(*self.given, self.case.axial_load, angle=self.angle)

    @cached_property
    def interaction(self):
        return oc.interaction(*self.given, angle=self.angle)

    @cached_property
    def loads_at_the_peak(self):
        """The loads of `moment_curvature` at its peak. With unequal bars, the moment has two components."""
        run = self.moment_curvature
        peak = run.moment.argmax()
        return {"axial_load": self.case.axial_load, "moment_y": run.moment_y[peak], "moment_z": run.moment_z[peak]}

    @cached_property
    def utilisation(self):
        return oc.utilisation(*self.given, **self.loads_at_the_peak)

    @cached_property
    def squashed(self):
        return oc.utilisation(*self.given, axial_load=abs(self.case.axial_load))

    def command(self, name, **flags):
        """Run a command on the column's own file, and return its table by columns."""
        with TemporaryDirectory() as folder:
            file = Path(folder, "column.toml")
            output = Path(folder, "output.csv")
            file.write_text(_as_toml(self.case.column), encoding="utf-8")
            words = [name, str(file), "--model", self.case.model, "--output", str(output)]
            words += [f"--{flag.replace('_', '-')}={value}" for flag, value in flags.items()]
            run = CliRunner().invoke(main, words, catch_exceptions=False)
            if not output.exists():
                raise oc.InputError(run.output)
            lines = output.read_text(encoding="utf-8-sig").splitlines()
        header, *rows = csv.reader(line for line in lines if not line.lstrip('"').startswith("#"))
        return dict(zip(header, np.array(rows).T, strict=True))


def _as_toml(column):
    lines = [f'units = "{column.units}"']
    for part in parts_of(column):
        name = part_name(part)
        lines.append("[[bars]]" if name == "bars" and len(column.bar_groups) > 1 else f"[{name}]")
        lines += [f"{key} = {json.dumps(value)}" for key, value in stored_values(part).items()]
    return "\n".join(lines)
