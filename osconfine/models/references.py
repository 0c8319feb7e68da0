"""The publications behind each model, as text and as BibTeX. They are listed in references.toml."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib import resources
from typing import Any

_BIBTEX_LETTERS = {"ü": '{\\"u}', "ö": '{\\"o}', "ğ": "{\\u{g}}", "–": "--"}


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(resources.files(__package__).joinpath("references.toml").read_text("utf-8"))


def _keys(model: str) -> list[str]:
    """Return the keys of a model's publications.

    A model's own publication has its name, unless the list says otherwise.
    """
    return _data()["models"].get(model, [model] if model in _data()["works"] else [])


def references(model: str) -> list[str]:
    return [_as_text(_data()["works"][key]) for key in _keys(model)]


def _as_text(work: dict[str, Any]) -> str:
    authors = work.get("organization") or "; ".join(work["author"])
    if "year" in work:
        authors += f" ({work['year']})"

    # An article's number is that of its issue, and a report's is its own.
    volume = work.get("volume", "")
    if work["type"] == "article" and "number" in work:
        volume += f"({work['number']})"
    report = work.get("number") if work["type"] == "techreport" else None

    where = [work.get("journal"), work.get("booktitle"), report, work.get("institution"), work.get("publisher")]
    where += [volume, work.get("pages")]
    if "doi" in work:
        where.append(f"doi:{work['doi']}")
    sentences = [authors, work["title"], ", ".join(filter(None, where)), work.get("note")]
    return ". ".join(filter(None, sentences)) + "."


def bibtex(models: Iterable[str]) -> str:
    """Return the models' references as BibTeX. Each publication appears once."""
    entries = []
    for key in dict.fromkeys(key for model in models for key in _keys(model)):
        fields = dict(_data()["works"][key])
        kind = fields.pop("type")
        if "organization" in fields:
            fields["author"] = ["{" + fields.pop("organization") + "}"]
        fields["author"] = " and ".join(fields["author"])
        fields["title"] = "{" + fields["title"] + "}"  # so that FRP keeps its capitals
        lines = [f"  {name} = {{{value}}}," for name, value in sorted(fields.items())]
        entry = "\n".join([f"@{kind}{{{key},", *lines, "}"])
        entries.append(entry.translate(str.maketrans(_BIBTEX_LETTERS)))
    return "\n\n".join(entries) + "\n"
