"""Every example in the README and docs runs, and the generated pages are current."""

import re
import runpy
import shlex
import shutil

import numpy as np
import pytest
from support import EXAMPLES, ROOT, python

import osconfine as oc

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    """The osconfine commands of a page. test_verification runs the slow one that verifies every model."""
    return re.findall("^osconfine (?!verify --)(.*)", "".join(blocks(page, "sh")), re.MULTILINE)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python") or commands(p)], ids=lambda p: p.name)
def test_examples_run_and_print_what_the_page_shows(page, cli, tmp_path):
    folder = tmp_path
    if page.name == "README.md":  # its commands run in the root of a clone
        folder = tmp_path / "docs" / "examples"
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    printed = ""
    for command in commands(page):
        result = cli(*shlex.split(command, comments=True))
        assert result.exit_code == int("# ends with status 1" in command), command
        printed += result.output

    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")), encoding="utf-8")
    result = python("page.py", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    printed += result.stdout

    assert [shown for shown in blocks(page, "text") if shown not in printed] == []
    if page.name.startswith("example-"):
        assert (tmp_path / f"{page.stem}.png").exists()


def test_the_readmes_example_is_the_specimen_in_its_picture():
    names = {}
    exec(blocks(ROOT / "README.md", "python")[0], names)
    specimen = next(each for each in oc.specimens("berradia2017") if each.record["id"] == "S4F3")
    assert names["column"] == specimen.column == oc.read_column(EXAMPLES / "specimen.toml")


def test_the_readmes_first_command_writes_the_material_of_its_example(cli, capsys, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "docs" / "examples")
    command = re.search("osconfine (export .*?) &&", blocks(ROOT / "README.md", "sh")[0].replace("\\\n", ""))[1]
    assert cli(*command.split()).exit_code == 0
    exec(blocks(ROOT / "README.md", "python")[0], {})
    written = re.findall("^uniaxialMaterial .*", (tmp_path / "concrete.tcl").read_text("utf-8"), re.MULTILINE)
    assert written
    assert written == re.findall("^uniaxialMaterial .*", capsys.readouterr().out, re.MULTILINE)


@pytest.mark.parametrize(("words", "expected"), [(["frame.py"], "wrapped: 37"), (["monte_carlo.py", 4], "4 of 4")])
def test_example_scripts_run(words, expected, tmp_path):
    assert expected in python(EXAMPLES / words[0], *words[1:], cwd=tmp_path).stdout


def test_a_small_collapse_study_finds_that_the_wrap_helps(tmp_path):
    printed = python(EXAMPLES / "collapse.py", 2, cwd=tmp_path).stdout
    (bare, bare_stopped), (wrapped, stopped) = np.array(
        re.findall(r"(\d+) runs collapsed.* (\d+) did not", printed), int
    )
    assert 0 < wrapped < bare < 18
    assert bare_stopped == stopped == 0
    assert (tmp_path / "collapse.png").exists()


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
