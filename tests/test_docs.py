"""Every example in the README and docs runs, and the generated pages are current."""

import re
import runpy
import shlex
import shutil

import pytest
from support import EXAMPLES, ROOT, python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if re.search("```python|\nosconfine ", p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples_run(page, cli, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    text = page.read_text(encoding="utf-8")
    for block in re.findall(r"```sh\n(.*?)```", text, re.DOTALL):
        for line in re.findall("^osconfine (?!verify)(.*)", block, re.MULTILINE):  # test_verification runs verify
            assert cli(*shlex.split(line, comments=True)).exit_code == 0, line
    (tmp_path / "page.py").write_text("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), encoding="utf-8")
    result = python("page.py", cwd=tmp_path)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(("words", "expected"), [(["frame.py"], "wrapped: 37"), (["monte_carlo.py", 4], "4 of 4")])
def test_example_scripts_run(words, expected, tmp_path):
    assert expected in python(EXAMPLES / words[0], *words[1:], cwd=tmp_path).stdout


def test_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
