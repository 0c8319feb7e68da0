"""OpenSees commands as Python and Tcl text. Users' text stays text in both."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from .uniaxial import UNIAXIAL

Command = tuple[str | int | float, ...]

MOST_POINTS = 64  # that ElasticMultiLinear reads before OpenSees 3.7.1

_TYPED = ("uniaxialMaterial", "section", "beamIntegration", "element")
_INSIDE = ("fiber", "load", "sp")
_ARGUMENTS = {
    "Fiber": "section tag, -GJ torsional stiffness",
    "Aggregator": "section tag, the material of each force (P, T, Mz, My, Vy, Vz), <-section the fibre section>",
    "UserDefined": "tag, number of points, each one's section, each one's place, each one's weight (over the length)",
    "forceBeamColumn": "tag, start node, end node, transformation, integration (in Tcl its rule: number of points, "
    "sections, places, weights), -iter most iterations and tolerance, <-mass for each unit of length>",
    "fiber": "y, z, area, material tag",
}


def comment(lines: Iterable[str]) -> str:
    """Comment lines that neither language, nor a spreadsheet, can read as anything more."""
    safe = ("".join(c if c.isprintable() and c not in '\\{}"' else "?" for c in line) for line in lines)
    return "".join(f"# {line}\n" for line in safe)


def text(form: str, commands: Iterable[Command]) -> str:
    """The commands in the `form` "py" or "tcl"."""
    return python(commands) if form == "py" else tcl(commands)


def python(commands: Iterable[Command]) -> str:
    """Return the commands as OpenSeesPy lines. Each command is its name and then its arguments."""
    lines = []
    for legend, (name, *words) in _with_legends(commands):
        call = f"ops.{name}({', '.join(map(repr, words))})"
        wrapped = textwrap.fill(call, 110, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)
        lines.append(f"{legend}{wrapped}\n")
    return "".join(lines)


def tcl(commands: Iterable[Command]) -> str:
    """Return the commands as Tcl. Fibres and loads go in braces after their section or pattern."""
    written = ""
    for inside, group in groupby(_with_legends(_for_tcl(commands)), key=lambda pair: pair[1][0] in _INSIDE):
        lines = "".join(f"{legend}{' '.join(map(str, command))}\n" for legend, command in group)
        if inside:
            written = f"{written[:-1]} {{\n{textwrap.indent(lines, '    ')}}}\n"
        else:
            written += lines
    return written


def _for_tcl(commands: Iterable[Command]) -> Iterator[Command]:
    """Rewrite the commands whose Tcl form is not OpenSeesPy's."""
    rule: Command = ()
    for command in commands:
        if command[0] == "beamIntegration":
            # Before OpenSees 3.6 the rule stands in the element, in place of its tag. opstool reads it only unquoted.
            rule = (command[1], *command[3:])
        elif command[:2] == ("element", "forceBeamColumn"):
            yield (*command[:6], *rule, *command[7:])
        elif command[:2] == ("timeSeries", "Path"):
            yield _numbers_as_lists(command)
        else:
            yield command


def _numbers_as_lists(path: Command) -> Command:
    """Return the command with its numbers in lists.

    A Path series takes its times and its values as one Tcl list each.
    """
    words = list(path[:3])
    for is_flag, group in groupby(path[3:], key=lambda word: isinstance(word, str)):
        joined = " ".join(map(str, group))
        words.append(joined if is_flag else "{" + joined + "}")
    return tuple(words)


def later_release_notes(commands: Iterable[Sequence[object]]) -> list[str]:
    """Header lines for the materials, given without their tags, that OpenSees 3.3 cannot load."""
    notes = set()
    for name, *words in commands:
        since = UNIAXIAL[str(name)].since
        if since:
            notes.add(f"Needs OpenSees {since} or later, for {name}.")
        if name == "ElasticMultiLinear" and words.index("-stress") - words.index("-strain") - 1 > MOST_POINTS:
            notes.add(f"Needs OpenSees 3.7.1 or later, for more than {MOST_POINTS} points in ElasticMultiLinear.")
    return sorted(notes)


def _with_legends(commands: Iterable[Command]) -> Iterator[tuple[str, Command]]:
    """Add comments to the commands. A comment names the arguments, once for each run of like commands."""
    for kind, group in groupby(commands, key=_kind):
        arguments = UNIAXIAL[kind].arguments if kind in UNIAXIAL else _ARGUMENTS.get(kind)
        legend = comment(textwrap.wrap(f"{kind}: {arguments}", 108)) if arguments else ""
        for command in group:
            yield legend, command
            legend = ""


def _kind(command: Command) -> str:
    return str(command[1] if command[0] in _TYPED else command[0])


def rounded(value: float, digits: int = 7) -> float:
    """Return the value, made short enough to read in a script."""
    return float(f"{value:.{digits}g}")


def tcl_word(text: str) -> str:
    """`text` as one Tcl word. Escapes keep the script ASCII, whatever encoding the interpreter assumes."""
    units = text.encode("utf-16-be", "surrogatepass")
    codes = (int.from_bytes(units[i : i + 2]) for i in range(0, len(units), 2))
    plain = {ord(c) for c in "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 _-.,:/()+"}
    return '"' + "".join(chr(code) if code in plain else f"\\u{code:04x}" for code in codes) + '"'
