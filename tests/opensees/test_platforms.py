"""Where OpenSeesPy is asked for, and that exports run in xara's engine as they do in OpenSeesPy."""

import importlib.metadata
import json
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from packaging.requirements import Requirement
from support import COLUMN, KINDS, ROOT, changed, history, python

import osconfine as oc
from osconfine.opensees.loader import advice


@pytest.mark.parametrize(
    ("system", "machine", "release", "working"),
    [
        ("linux", "x86_64", "6.1.0-18-amd64", (11, 12, 13, 14)),
        ("linux", "aarch64", "5.15.0-1051-aws", ()),
        ("win32", "AMD64", "10", (12,)),
        ("win32", "ARM64", "11", ()),
        ("darwin", "arm64", "22.1.0", (11, 12, 13, 14)),
        ("darwin", "x86_64", "23.1.0", ()),
    ],
)
@pytest.mark.parametrize("minor", [11, 12, 13, 14])
def test_openseespy_is_required_only_where_a_wheel_works(system, machine, release, working, minor):
    needs = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    where = {"platform_system": {"win32": "Windows"}.get(system, system.title()), "platform_machine": machine}
    where["python_version"] = f"3.{minor}"
    asked = [need for need in needs if need.name == "openseespy" and need.marker.evaluate(where)]
    assert len(asked) == (minor in working) == ("pip install" in advice(system, machine, (3, minor), release))


@pytest.mark.parametrize("release", ["20.6.0", "21.6.0"])
def test_an_old_mac_is_told_why_openseespy_does_not_load(release):
    assert "macOS 13" in advice("darwin", "arm64", (3, 12), release)


def test_the_markers_have_no_name_that_poetry_fails_on():
    needs = " ".join(tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    assert "platform_release" not in needs
    assert "sys_platform" not in needs


def test_the_floors_exclude_what_fails_on_python_314():
    needs = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"])
    allowed = {need.name: need.specifier for need in needs}
    assert "3.1.0" not in allowed["cloudpickle"]
    assert "3.5.5" not in allowed["loky"]


def test_define_takes_conda_forges_opensees_if_the_user_has_imported_that(opensees_path):
    """That build has its own Python, so only the package's modules that need nothing else can run there."""
    its_python = Path(opensees_path).with_name("python")
    if not list(its_python.parents[1].glob("lib/python*/site-packages/opensees.so")):
        pytest.skip("this OpenSees program has no Python module beside it")
    code = f"""
import sys, types, opensees
for name in ("osconfine", "osconfine.opensees", "osconfine.basics"):
    sys.modules[name] = types.ModuleType(name)
    sys.modules[name].__path__ = [{str(ROOT)!r} + "/" + name.replace(".", "/")]
from osconfine.opensees.loader import users_opensees
print(users_opensees() is opensees)
"""
    assert subprocess.run([its_python, "-I", "-B", "-c", code], capture_output=True, text=True).stdout == "True\n"


IN_XARA = """
import json, pickle, sys
from opensees.openseespy import Model
cases, strains = pickle.load(open(sys.argv[1], "rb"))
found = []
for made in cases:
    for as_text in (False, True):
        model = Model(ndm=2, ndf=3)
        model.eval(made.to_tcl(1)) if as_text else made.define(1, ops=model)
        model.node(1, 0.0, 0.0); model.node(2, 1.0, 0.0); model.fix(1, 1, 1, 1); model.fix(2, 0, 1, 1)
        if hasattr(made, "column"):
            model.element("zeroLengthSection", 1, 1, 2, 1)
        else:
            model.element("Truss", 1, 1, 2, 1.0, 1)
        model.eval("timeSeries Path 1 -dt 1 -values {0 %s 0}" % " ".join(map(str, strains)))
        model.eval("pattern Plain 1 1 {sp 2 1 -1}; constraints Lagrange; system FullGeneral; algorithm Linear")
        model.eval("integrator LoadControl 1; analysis Static")
        found.append([model.analyze(1) or model.eleForce(1, 1) for _ in strains])
json.dump(found, open(sys.argv[2], "w"))
"""


@pytest.mark.skipif(
    not list(importlib.metadata.distributions(name="opensees")), reason="xara's engine does not install here"
)
def test_every_export_runs_in_xara_as_tcl_and_through_ops(tmp_path):
    import pickle

    curve = oc.curve(changed(COLUMN, ties={"spacing": 60}), "berradia2017")
    materials = [oc.material(curve, kind, after=after) for kind in KINDS for after in ("fail", "hold", "drop")]
    materials += [oc.material(curve, "Hysteretic", tensile_strength=2), oc.material(curve, KINDS[-1], after="soften")]
    strain = history(0.005, -0.001, 0.02, 0.01, 0.03, step=1e-3)
    (tmp_path / "in").write_bytes(pickle.dumps(([*materials, oc.fibre_section(COLUMN, "lam2003")], strain.tolist())))
    result = python("-c", IN_XARA, tmp_path / "in", tmp_path / "out")
    assert result.returncode == 0, result.stderr
    *found, live, text = json.loads((tmp_path / "out").read_text())
    for index, stress in enumerate(found):
        assert stress == pytest.approx(oc.element_test(materials[index // 2], strain), abs=1e-6), materials[index // 2]
    squash = np.pi * 200**2 * oc.curve(COLUMN, "lam2003").stress(0.005) + 8 * 314.16 * 428
    assert (max(live[:6]), max(text[:6])) == pytest.approx((squash, squash), rel=0.025)
