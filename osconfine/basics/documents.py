"""Versioned JSON documents."""

import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

from .._version import __version__
from . import disk
from .errors import InputError

T = TypeVar("T")
Json = dict[str, Any]

FORMAT_VERSION = 5  # of all that we write. A new field, model or option in a stored file needs the next one.
FORMAT_VERSIONS = range(1, FORMAT_VERSION + 1)  # that we read


def dump(kind: str, body: Json) -> str:
    document = {
        "format": f"osconfine-{kind}",
        "format_version": FORMAT_VERSION,
        "osconfine_version": __version__,
        **body,
    }
    text = json.dumps(document, indent=1, allow_nan=False)
    return re.sub(r"(?<=[\d\[]),?\n +(?=[-\d\]])", lambda match: ", " if match[0][0] == "," else "", text) + "\n"


def load(text: str, kind: str, name: disk.PathLike, build: Callable[[Json], T]) -> T:
    try:
        document = json.loads(text)
        found = document.get("format") if isinstance(document, dict) else None
        if found != f"osconfine-{kind}":
            raise InputError(f"its format is {found!r}")
        if document["format_version"] not in FORMAT_VERSIONS:
            raise InputError(f"its format_version is {document['format_version']!r}, which needs a newer osconfine")
        return build(document)
    except KeyError as error:
        raise InputError(f"{name} is not a usable osconfine {kind}: {error} is missing.") from None
    except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError, RecursionError) as error:
        raise InputError(f"{name} is not a usable osconfine {kind}: {error}") from None


def read(path: disk.PathLike, limit: int) -> str:
    return disk.decode(disk.read_bytes(path, limit), path)
