"""Look words up in vocabulary.toml."""

import re
import tomllib
from collections.abc import Sequence
from importlib import resources
from typing import Any

from ..columns.fields import FIELDS
from ..columns.records import FLAT_NAMES

DATA: dict[str, Any] = tomllib.loads(resources.files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))

_LOOK_ALIKE = str.maketrans(dict.fromkeys("⌀φϕ∅", "ø") | dict.fromkeys("'′`´", "") | {"ϵ": "ε", "μ": "µ"})


def words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold().translate(_LOOK_ALIKE)
    return [DATA["short"].get(word, word) for word in re.findall(r"[^\W_]+|#", spaced) if word not in DATA["fillers"]]


def key(text: str) -> str:
    return "".join(words(text))


PARTS = {key(word): part for part, names in DATA["parts"].items() for word in names}
FIELD_WORDS = {
    part: {key(word): field for field in FIELDS[part] for word in (field, *DATA["fields"][part][field])}
    for part in FIELDS
}
OWN = {
    key(name): name
    for name in (*FLAT_NAMES, "test_strength", "test_strain", "id", "storey", "members", "study", "units")
}
DOUBTFUL: dict[str, list[str]] = DATA["doubtful"]
MEANINGS: dict[str, str] = DATA["meanings"]
BAR_SIZES: dict[str, float] = {name: 25.4 * size for name, size in DATA["bar_inches"].items()} | DATA["bar_millimetres"]


def _headers() -> dict[str, str]:
    flat = {place: name for name, place in FLAT_NAMES.items()}
    found: dict[str, str] = {}
    for part_word, part in PARTS.items():
        for word, field in FIELD_WORDS[part].items():
            inside = (
                f"{count}{part_word}{word.removeprefix(count)}" for count in ("number", "no") if word.startswith(count)
            )
            found |= dict.fromkeys((part_word + word, word + part_word, *inside), flat[part, field])
    # "Ties" alone is no "tie s".
    found |= {word: part for word, part in PARTS.items() if part in ("ties", "bars") and word not in ("long", "trans")}
    return found | {key(word): name for name, names in DATA["alone"].items() for word in names} | OWN


HEADERS = _headers()


def said_twice(text: str) -> str | None:
    """The one field that a header names both in words and by symbol, as "Tie spacing s" does."""

    def stands_for(word: str, name: str) -> bool:
        part, field = FLAT_NAMES.get(name, ("", ""))
        return HEADERS.get(word) == name or FIELD_WORDS.get(part, {}).get(word) == field

    parts = words(text)
    found = set[str]()
    for cut in range(1, len(parts) if len(parts) < 8 else 0):
        halves = "".join(parts[:cut]), "".join(parts[cut:])
        for sure, other in (halves, halves[::-1]):
            if sure in HEADERS and stands_for(other, HEADERS[sure]):
                found.add(HEADERS[sure])
    return found.pop() if len(found) == 1 else None


def choice_word(text: str, choices: Sequence[str]) -> str:
    """The choice that `text` stands for, else `text` in lower case."""
    wanted = key(text)
    meant = (each for each in choices if wanted in map(key, (each, *DATA["values"].get(each, ()))))
    return text if text in choices else next(meant, text.casefold())
