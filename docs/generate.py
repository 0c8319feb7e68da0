"""Write the pages and the pictures that come from the code: python docs/generate.py"""

import contextlib
import inspect
import re
import runpy
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import click

import osconfine as oc
from osconfine.cli import main
from osconfine.evidence.scoring import wrapped_circles
from osconfine.evidence.specimens import CASES, PAPERS
from osconfine.reports.model_text import facts
from osconfine.reports.verification_text import Listing, score_listing

DOCS = Path(__file__).resolve().parent
EXAMPLES = DOCS / "examples"
IMAGES = DOCS / "images"
STAMP = "<!-- Written by docs/generate.py. Change the code, not this page. -->"

PAPERS_INTRO = """\
osconfine is built on five papers. It ships their specimens, and [a script for each](verification.md) checks its numbers
and draws its figures. The [other models](#other-models) are those that the papers compare with, and those of
practice."""

MODELS_INTRO = """\
This page gives the source, the equations and the range of each model, and every place where we differ from its printed
text. To find a model for your column, see [Choosing a model](choosing.md).

Each model has one of three statuses.

- **Reproduced** means that it matches numbers which its authors printed, or an independent implementation.
- **Restated** means that its equations are as printed, but that there is no published number to check them against.
- **Completed** means that it needs constants or choices which are not in the papers that were available to us.

*Recalled* marks what we wrote from memory and did not see in a source. Check it against the original before you rely on
it.

The equations are in N and mm, with the usual [symbols](terms.md#symbols). The numbers of equations and tables are those
of the paper in which we read the model. A *detail* is an intermediate value, which you find in
`oc.predict(column, model).details`. A pressure ratio is a confining pressure divided by fco.

Pass an option as a keyword argument of `oc.curve` or `oc.predict`. On the command line, write `--option NAME=VALUE`.

Kawashima's model of 1999 is not included. Li and Fang print its results (35.35 and 44.70 MPa) but not its equations,
and we found no equations that reproduce those results."""

SCORES_INTRO = """\
**The better models predict strength with a mean error of 7 to 11 %. For most kinds of column, even those models have an
error of 25 to 60 % in the ultimate strain.** So do not base a ductility on one predicted strain, but allow for
[the scatter](choosing.md#uncertainty).

Each model is scored on every test that comes with osconfine and that the model can describe. It gets only what is known
before a test, so it does not get the measured hoop rupture strain. A model that ignores the wrap is not scored on
wrapped tests. `osconfine models` prints these tables, and `oc.scoreboard()` returns them.

- A *ratio* is the mean of predicted / measured. The *scatter* and the *mean error* beside it belong to the same
  quantity, and are defined under [Terms](terms.md#capacity-and-accuracy).
- *Fitted* counts the tests to which the model is known to have been fitted. They make it look better than it is. The
  other models may have been fitted to some of these tests too.
- The tests measured whole sections, so the strength of a core is averaged with that of its cover.
- If the fco in a paper already includes the steel, we use the strength of the plain concrete.
- The tests of steel ties, of FRP helices and of damaged concrete each come from one study, so they prove little."""

COMMANDS_INTRO = """\
Every command has the form `osconfine COMMAND`, and `osconfine COMMAND --help` prints its part of this page. A `FILE` is
a column file in TOML, or a [schedule](schedules.md) in CSV or xlsx, unless the command says otherwise."""

NAMES_INTRO = """\
These are all the public names, for use after `import osconfine as oc`. On the website of this manual, their full
descriptions follow the tables. `help(oc.curve)` prints one too."""

DESCRIPTIONS = """\
## Descriptions

```{eval-rst}
.. automodule:: osconfine
   :members:
   :imported-members:
   :inherited-members: BaseException, tuple, list, dict
```"""

SUBJECTS = {  # the folders of the package that belong to each heading
    "Columns": ("columns",),
    "Models and curves": ("models", "curves"),
    "Materials, sections and members": ("materials", "structures", "opensees"),
    "Analyses": ("analysis", "assessment"),
    "Reading files": ("readers",),
    "Tests, advice and calibration": ("evidence",),
    "Errors and warnings": ("basics",),
}


def table(listing: Listing) -> str:
    header = [name.capitalize() for name in listing.header]
    rows = [header, ["---"] * len(header), *listing.rows]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in rows)


def models_page() -> str:
    papers = [oc.model_info(name) for name in PAPERS]
    others = [oc.model_info(name) for name in oc.model_names() if name not in PAPERS]
    parts = ["# Models", STAMP, PAPERS_INTRO, model_table(papers), MODELS_INTRO, "## The five papers"]
    parts += map(model_section, papers)
    parts += ["## Other models", model_table(others), *map(model_section, others)]
    return "\n\n".join(parts) + "\n"


def model_table(models: list[oc.Model]) -> str:
    rows = [(f"[`{m.name}`](#{m.name})", m.summary, ", ".join(m.sections), m.status) for m in models]
    return table(Listing("", ("model", "for", "sections", "status"), rows))


def model_section(model: oc.Model) -> str:
    lines = [f"### {model.name}", ""]
    for title, items in facts(model).items():
        head, texts = (text.replace("*", r"\*") for text in (f"{title}:", "\n  - ".join(items)))
        lines.append(f"- **{head}** {texts}" if len(items) == 1 else f"- **{head}**\n  - {texts}")
    return "\n".join(lines)


def scoreboard_page() -> str:
    scores = oc.scoreboard()
    pooled = sorted(filter(None, map(wrapped_circles, oc.model_names())), key=lambda s: s.strength.mean_error)
    parts = ["# Scoreboard", STAMP, SCORES_INTRO]
    for case in CASES:
        parts += [f"## {case[0].upper()}{case[1:]}", table(score_listing(case, (s for s in scores if s.case == case)))]
    parts += ["## Sound wrapped circles, with ties or without", table(score_listing("", pooled))]
    return "\n\n".join(parts) + "\n"


def option_row(option: click.Option, context: click.Context) -> tuple[str, str]:
    flags, meaning = option.get_help_record(context)
    flags = flags.replace("|", r"\|")  # a bare bar would end the table's cell
    return f"`{flags}`", " ".join(meaning.split())


def commands_page() -> str:
    parts = ["# Commands", STAMP, COMMANDS_INTRO]
    program = click.Context(main, info_name="osconfine", **main.context_settings)
    for name in main.list_commands(program):
        command = main.get_command(program, name)
        context = click.Context(command, parent=program, info_name=name)
        usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
        options = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
        rows = [option_row(option, context) for option in options]
        parts += [f"## {name}", f"`{usage}`", inspect.cleandoc(command.help)]
        parts.append(table(Listing("", ("option", "meaning"), rows)))
    return "\n\n".join(parts) + "\n"


def names_page() -> str:
    rows_of_folder = {folder: [] for folders in SUBJECTS.values() for folder in folders}
    for name in oc.__all__:
        if name == "__version__":
            continue
        value = getattr(oc, name)
        summary = inspect.getdoc(value).splitlines()[0]
        if name != value.__name__:
            summary = f"Another spelling of `oc.{value.__name__}`."
        folder = value.__module__.split(".")[1]
        rows_of_folder[folder].append((f"[`oc.{name}`](#osconfine.{name})", summary))

    parts = ["# API reference", STAMP, NAMES_INTRO]
    for subject, folders in SUBJECTS.items():
        rows = [row for folder in folders for row in rows_of_folder[folder]]
        parts += [f"## {subject}", table(Listing("", ("name", "purpose"), rows))]
    return "\n\n".join([*parts, DESCRIPTIONS]) + "\n"


def pages() -> dict[str, str]:
    return {
        "models.md": models_page(),
        "scoreboard.md": scoreboard_page(),
        "commands.md": commands_page(),
        "api.md": names_page(),
    }


def draw_overview() -> None:
    """One of Lee's specimens: the curve, what OpenSees returns under cycles, and the measured end point."""
    import numpy as np

    test = next(s for s in oc.specimens("berradia2017") if s.record["id"] == "S4F3")
    curve = oc.curve(test.column, "berradia2017")
    turns = np.array([0, 0.2, 0, 0.45, 0, 0.72, 0, 1]) * curve.ultimate_strain
    strain = np.interp(np.linspace(0, 7, 2801), range(8), turns)
    ax = curve.plot()
    material = oc.material(curve, "Concrete01+Hysteretic", after="soften")
    ax.plot(strain, oc.element_test(material, strain), lw=1, label="its material in OpenSees, cycled")
    ax.plot(test.strain, test.strength, "k*", markersize=11, label="test S4F3 (Lee et al. 2010)")
    ax.set(
        xlim=(0, 1.08 * max(test.strain, curve.ultimate_strain)), ylim=(0, 1.12 * max(test.strength, curve.peak_stress))
    )
    ax.legend(frameon=False, loc="lower right")
    ax.figure.set_size_inches(7.2, 3.3)
    ax.figure.savefig(IMAGES / "overview.png", dpi=100)


def draw_shapes() -> None:
    from matplotlib.figure import Figure

    models = {"hollow-pier": "mander1988", "octagonal-pier": "mander1988", "beam": "mander1988", "strips": "cnr200"}
    figure = Figure(figsize=(10, 7), layout="constrained")
    for ax, (name, model) in zip(figure.subplots(2, 2).flat, models.items(), strict=True):
        oc.fibre_section(oc.read_column(EXAMPLES / f"{name}.toml"), model).plot(ax).set_title(f"{name}.toml")
    figure.savefig(IMAGES / "shapes.png", dpi=80)


def draw_examples() -> None:
    for command in ("interaction", "pushover"):
        picture = IMAGES / f"{command}.png"
        main([command, str(EXAMPLES / "retrofit.csv"), "-m", "combined", "--plot", str(picture)], standalone_mode=False)
    sys.argv[1:] = [str(IMAGES / "frame.png")]
    runpy.run_path(str(EXAMPLES / "frame.py"), run_name="__main__")


def draw_worked_examples() -> None:
    """Each page's own code saves a picture that has the page's name."""
    for page in [*DOCS.glob("example-*.md"), DOCS / "loads.md"]:
        code = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
            oc.load_opensees().wipe()
            exec(code, {})
            shutil.copy(f"{page.stem}.png", IMAGES)


if __name__ == "__main__":
    warnings.simplefilter("ignore", oc.OsconfineWarning)
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8")
    draw_overview()
    draw_shapes()
    draw_examples()
    draw_worked_examples()
