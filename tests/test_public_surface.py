"""What was released keeps working. Add to public_surface.json at a release; never take anything out."""

import dataclasses
import inspect
import json
from pathlib import Path

import click

import osconfine as oc
from osconfine.cli import main


def parameters(name, function):
    """Positional ones with their place, and a mark on those that must be given."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if not each.name.startswith("_"):
            needed = each.default is each.empty and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
            at = "" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else f" at {place}"
            yield f"{name}({each.name}{at}){'!' * needed}"


def surface():
    for name in oc.__all__:
        value = getattr(oc, name)
        yield name
        if inspect.isfunction(value) or (dataclasses.is_dataclass(value) and value.__dataclass_params__.init):
            yield from parameters(name, value)
        if inspect.isclass(value) and not issubclass(value, BaseException):
            for attribute in sorted({*dir(value), *getattr(value, "__dataclass_fields__", ())}):
                if not attribute.startswith("_"):
                    yield f"{name}.{attribute}"
                    if inspect.isfunction(method := getattr(value, attribute, None)):
                        yield from parameters(f"{name}.{attribute}", method)
    for name, command in main.commands.items():
        for each in command.params:
            for flag in (*each.opts, *each.secondary_opts):
                yield f"osconfine {name} {flag}{'!' * each.required}"
                if isinstance(each.type, click.Choice):
                    yield from (f"osconfine {name} {flag} {choice}" for choice in each.type.choices)
    for name in oc.model_names():
        model = oc.model_info(name)
        yield from (f"model {name} {word}" for word in (*model.options, *model.coefficients))


def test_nothing_released_is_gone_and_nothing_new_is_required():
    released, now = set(json.loads(Path(__file__).with_name("public_surface.json").read_text())), set(surface())
    assert {line.rstrip("!") for line in released} - {line.rstrip("!") for line in now} == set()

    def owner(line):
        return line.split("(")[0] if "(" in line else line.rsplit(" ", 1)[0]

    owners = set(map(owner, released))
    assert {line for line in now - released if line.endswith("!") and owner(line) in owners} == set()
