"""A contributor's own model, shape and material work, and each likely slip gives an error that names it."""

import json
import math
import pickle
from dataclasses import dataclass, replace

import pytest
from support import COLUMN, EXAMPLES, TIED, WRAPPED

import osconfine as oc
from osconfine.materials import concrete01
from osconfine.materials.kind import MaterialKind
from osconfine.models.evaluate import check_solution, evaluate


@dataclass(frozen=True, kw_only=True, repr=False)
class Hexagon(oc.SectionShape, name="hexagon"):
    across_flats: float
    cover: float | None = None
    has_round_ties = True

    @property
    def sides(self):
        return self.across_flats / math.cos(math.pi / 6), self.across_flats

    @property
    def outline(self):
        angles = [math.pi * (2 * corner + 1) / 6 for corner in range(6)]
        return oc.Outline(tuple((self.sides[0] / 2 * math.cos(a), self.sides[0] / 2 * math.sin(a)) for a in angles))

    def inside(self, inset):
        return oc.Outline.circle(self.across_flats / 2 - inset)


def tied_core(column, k):
    pressure = 2 * column.ties.leg_area * column.ties.strength / (column.ties.spacing * column.tie_sides[0])
    strength = column.concrete.strength + k["gain"] * pressure

    def law():
        return oc.Law.through([0, 0.0008, 0.004, 0.02], [0, 20, strength, 0.85 * strength], "concrete")

    return oc.Solution(strength, 0.004, {"fl": pressure}, law, cover=oc.model_info("plain").solve(column).core)


def declare(**changes):
    usual = {"name": "mine", "acts_on": "core", "uses": ("ties",), "needs": ("ties",), "coefficients": {"gain": 4.1}}
    # A lambda cannot be pickled, and neither can a function that a notebook defines.
    equations = {"solve": lambda column, k: tied_core(column, k), "dimensions": {"fl": "stress"}}
    return oc.Model(**{**usual, **equations, **changes})


def test_an_own_model_works_in_sections_members_and_analyses():
    mine = declare()
    pressure = 2 * 50.27 * 400 / (100 * 332)
    assert oc.predict(TIED.to("kip-in"), mine).details["fl"] == pytest.approx(pressure / 6.894757, rel=1e-3)
    curve = pickle.loads(pickle.dumps(oc.curve(TIED, mine)))
    for model in (mine, curve):
        assert oc.fibre_section(TIED, model).cover.curve.failure == "spalling"
        squash = oc.axial_response(TIED, model)
        assert squash.strain[-1] == 0.02
        push = oc.lateral_response(TIED, model, length=2000, axial_load=5e5)
        assert push.displacement[-1] == pytest.approx(2000 * oc.assess(TIED, model, length=2000, axial_load=5e5).drift)
    assert oc.lateral_response(TIED, mine, length=2000, displacements=[30, -30]).finished
    assert oc.interaction(TIED, mine).moment.max() > 1e8


@pytest.mark.parametrize("name", ["mine", "mander1988"])
def test_an_own_models_material_loads_back_and_is_never_taken_for_a_shipped_one(name):
    material = oc.material(oc.curve(TIED, declare(name=name)), "Concrete01")
    loaded = oc.Material.from_json(material.to_json())
    assert (loaded, loaded.to_json()) == (material, material.to_json())
    assert json.loads(material.to_json())["format_version"] == 5
    with pytest.raises(oc.InputError, match="a file holds no equations"):
        oc.fibre_section(TIED, loaded.curve)


def test_a_renamed_shipped_model_keeps_its_scatter():
    renamed = replace(oc.model_info("lam2003"), name="mine")
    assert (
        oc.curve(WRAPPED, renamed).fractile(0.05).peak_stress == oc.curve(WRAPPED, "lam2003").fractile(0.05).peak_stress
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ranges": (oc.Range("concrete.strenght", 50, 60),)}, "Did you mean 'concrete.strength'"),
        ({"ranges": (oc.Range("tie_presure_ratio", 0, 1),)}, "'tie_presure_ratio' is unknown"),
        ({"dimensions": {}}, "the detail 'fl' of mine has no dimension"),
        ({"status": "typo"}, "status = 'typo'"),
        ({"acts_on": "cores"}, "Did you mean 'core'"),
        ({"sections": ("cirle",)}, "Did you mean 'circle'"),
        ({"sections": "circle"}, "must be a tuple"),
        ({"uses": ("tie",)}, "Did you mean 'ties'"),
        ({"refit": ("gian",)}, "Did you mean 'gain'"),
        ({"options": {"design": oc.Option(False, "for design")}}, "solve must take"),
        ({"solve": lambda column, k: (40, 0.004)}, "must return an oc.Solution"),
        ({"solve": lambda column, k: replace(tied_core(column, k), cover=None)}, "needs a `cover`"),
    ],
)
def test_a_slip_in_a_model_is_named(changes, words):
    with pytest.raises(oc.InputError, match=words):
        oc.predict(TIED, declare(**changes))


@pytest.mark.parametrize("name", oc.model_names())
def test_every_shipped_model_passes_the_checks_of_an_own_one(name):
    runs = 0
    for column in (COLUMN, TIED, WRAPPED, *(specimen.column for specimen in oc.specimens())):
        try:
            run = evaluate(column, name)
        except oc.InputError:
            continue
        check_solution(run.model, column, run.solution)
        runs += 1
    assert runs


def test_a_new_shape_is_one_declaration_and_no_model_takes_it_for_another():
    column = replace(TIED, section=Hexagon(across_flats=400, cover=30))
    assert column.section.area == pytest.approx(math.sqrt(3) / 2 * 400**2)
    assert column.to("kip-in").section.across_flats == pytest.approx(400 / 25.4)
    with pytest.raises(oc.InputError, match="section is a hexagon"):
        oc.curve(column, "mander1988")
    widened = {
        name: replace(oc.model_info(name), sections=("hexagon",)) for name in ("mander1988", "combined", "cnr200")
    }
    assert oc.curve(column, widened["mander1988"]).peak_stress == oc.curve(TIED, "mander1988").peak_stress
    material = oc.fibre_section(column, widened["mander1988"]).core
    assert oc.Material.from_json(material.to_json()).curve.origin.column == column
    for name in ("combined", "cnr200"):
        with pytest.raises(oc.InputError, match=r"no shape factors? for a hexagon"):
            oc.curve(replace(column, wrap=COLUMN.wrap), widened[name])


def test_a_slip_in_a_shape_or_a_material_is_named():
    with pytest.raises(oc.InputError, match="needs a name"):
        type("Copy", (oc.SectionShape,), {})
    with pytest.raises(oc.InputError, match="Octagon has that name"):
        type("Copy", (oc.SectionShape,), {}, name="octagon")
    with pytest.raises(oc.InputError, match="must define `sides`"):
        type("Star", (oc.SectionShape,), {}, name="star")
    with pytest.raises(oc.InputError, match="does not take its options"):
        MaterialKind(name="Mine", fit=concrete01.fit, commands=(concrete01.COMMAND,), options={"beta": 0.5})


def test_a_changed_hinge_length_reaches_the_commands():
    member = replace(oc.member(TIED, "mander1988", length=3000, hinges="start"), hinge_length=600)
    (rule,) = (command for command in member.commands(1, 1, 2, 1) if command[0] == "beamIntegration")
    assert rule[10] == pytest.approx(600 / 3000)
    assert "hinge_length=600" in member.to_tcl(1, 1, 2, 1)


@pytest.mark.parametrize(
    ("call", "arguments"),
    [
        (oc.fibre_section, {}),
        (oc.member, {"length": 3000}),
        (oc.moment_curvature, {}),
        (oc.interaction, {}),
        (oc.axial_response, {}),
        (oc.lateral_response, {"length": 3000}),
    ],
)
def test_a_wrong_option_is_named_at_the_call(call, arguments):
    with pytest.raises(oc.InputError, match=f"oc.{call.__name__} has no option 'divisons'. Did you mean 'divisions'"):
        call(TIED, "mander1988", **arguments, divisons=30)
    with pytest.raises(oc.InputError, match="It is a model's"):
        call(TIED, "mander1988", **arguments, ultimate_factor=2)


def test_the_command_line_shares_the_options(cli):
    result = cli("section", EXAMPLES / "beam.toml", "-m", "mander1988", "--option", "residual_share=0.2")
    assert result.exit_code == 0
    expected = oc.fibre_section(oc.read_column(EXAMPLES / "beam.toml"), "mander1988", residual_share=0.2)
    assert expected.to_python(1) in result.stdout
