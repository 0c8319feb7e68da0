"""What the whole package does in one way: its warnings, its workers, and its choice of an OpenSees."""

import os
import subprocess
import sys
import time
import types
import warnings
from dataclasses import replace

import pytest
from support import COLUMN, RECTANGLE, ROOT, TIED, changed

import osconfine as oc

STRONG = changed(COLUMN, concrete={"strength": 100})
LOADING = {"length": 3000, "axial_load": 5e5}


@pytest.mark.parametrize(
    "call",
    [
        lambda: oc.predict(STRONG, "berradia2017"),
        lambda: oc.fibre_section(STRONG, "berradia2017"),
        lambda: oc.member(STRONG, "berradia2017", **LOADING),
        lambda: oc.lumped_member(STRONG, "berradia2017", **LOADING),
        lambda: oc.moment_curvature(STRONG, "berradia2017"),
        lambda: oc.axial_response(STRONG, "berradia2017"),
        lambda: oc.lateral_response(STRONG, "berradia2017", **LOADING),
        lambda: oc.assess(STRONG, "berradia2017", **LOADING),
        lambda: oc.utilisation(STRONG, "berradia2017", axial_load=5e5),
        lambda: oc.layers_needed(STRONG, "berradia2017", strength=101),
        lambda: replace(TIED, concrete=oc.Concrete(strength=4)),
    ],
)
def test_a_warning_names_the_users_line(call):
    with warnings.catch_warnings(record=True, action="always") as said:
        call()
    assert {(each.filename, each.lineno) for each in said} == {(__file__, call.__code__.co_firstlineno)}


def test_a_users_own_init_is_not_skipped():
    class Study:
        def __init__(self):
            replace(TIED, concrete=oc.Concrete(strength=4))

    with pytest.warns(oc.DoubtfulInputWarning) as said:
        Study()
    assert said[0].lineno == Study.__init__.__code__.co_firstlineno + 1


def test_only_one_function_warns():
    callers = [path.name for path in (ROOT / "osconfine").rglob("*.py") if "warnings.warn(" in path.read_text("utf-8")]
    assert callers == ["errors.py"]


def test_a_renamed_model_behaves_as_it_did():
    column = changed(COLUMN, wrap={"layers": 1}, ties={"spacing": 50})
    found = []
    for model in ("combined", replace(oc.model_info("combined"), name="mine")):
        curve = oc.curve(column, model, ultimate_factor=2.5)
        run = oc.moment_curvature(column, curve, 5e5)
        found.append(
            (run.curvature[-1], oc.material(curve, after="drop").commands(1), oc.assess(column, curve, **LOADING).drift)
        )
    assert found[0] == found[1]


def test_a_square_has_the_mesh_of_a_rectangle():
    def fibres(depth):
        column = replace(RECTANGLE, wrap=None, section=oc.Rectangle(width=400, depth=depth, cover=30))
        column = changed(column, ties={"spacing": 75, "legs_along_width": 3, "legs_along_depth": 3})
        return [len(oc.fibre_section(column, "mander1988", ndm=ndm).to_frame()) for ndm in (2, 3)]

    assert fibres(400) == fibres(400.01)


def test_a_curve_of_another_column_is_warned_of_and_brings_no_cover():
    other = replace(TIED, section=oc.Rectangle(width=600, depth=900, cover=40), concrete=oc.Concrete(strength=50))
    with pytest.warns(oc.OsconfineWarning, match="differs in its section and concrete"):
        section = oc.fibre_section(other, oc.curve(TIED, "mander1988"))
    assert section.cover.curve.peak_stress == pytest.approx(50)
    assert "# section: width=600.0 depth=900.0" in section.to_tcl(1)
    assert "# the curve's section: diameter" in section.to_tcl(1)


@pytest.mark.skipif(os.name != "posix", reason="SIGTERM is a signal of POSIX")
def test_sigterm_leaves_no_worker(tmp_path):
    code = """
import os, sys, time, osconfine as oc
def wait(case):
    open(os.path.join(sys.argv[1], str(os.getpid())), "w").close()
    time.sleep(60)
oc.run_batch(wait, range(4), progress=False)
"""
    # The workers share this pipe, so it closes only when the last of them has ended.
    batch = subprocess.Popen([sys.executable, "-c", code, tmp_path], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    while not any(tmp_path.iterdir()):
        assert batch.poll() is None
        time.sleep(0.1)
    batch.terminate()
    assert batch.communicate(timeout=30)[0] == b""


def test_define_says_so_if_the_user_has_imported_another_opensees_too(ops, monkeypatch):
    monkeypatch.setitem(sys.modules, "xara", types.ModuleType("xara"))
    material = oc.material(oc.curve(TIED, "mander1988"))
    with pytest.warns(oc.OsconfineWarning, match="you have imported xara"):
        material.define(1)
    with warnings.catch_warnings(action="error"):
        material.define(2, ops=ops)
