"""The analyses as Python or Tcl scripts that run without osconfine. Each writes force and deformation to a file."""

from ..opensees import script
from ..structures.layout import Layout
from ..structures.lumped import lumped_header
from ..structures.member import Member, member_header
from . import cantilever, section_jobs, solver, strip_section
from .bending import MomentCurvature
from .stages import Stages

_STEPS = 400

_PYTHON_START = '''
import sys

stopped_short = []


def advance(tolerance):
    """Take one step with Newton, and if need be with sturdier algorithms."""
    if ops.analyze(1) == 0:
        return True
    for algorithm, iterations in {fallbacks}:
        ops.test("NormDispIncr", tolerance, iterations)
        ops.algorithm(*algorithm)
        converged = ops.analyze(1) == 0
        if converged:
            break
    ops.test("NormDispIncr", tolerance, {newton})
    ops.algorithm("Newton")
    return converged


def apply_axial_load(tolerance):
    ops.integrator("LoadControl", 1 / {load_steps})
    for step in range({load_steps}):
        if not advance(tolerance):
            sys.exit("OpenSees found no equilibrium under the axial load.")


def follow(path, element, control, freedom, last, tolerance, beyond=0.0):
    """Move node 2 by `last`, and write rows of force and deformation. A step that fails is split into parts.

    With `beyond`, only the rows past that deformation are written, and they are added to the file.
    """
    start = ops.nodeDisp(2, freedom)
    with open(path, "a" if beyond else "w") as file:
        for step in range(1, {steps} + 1):
            reached = ops.nodeDisp(2, freedom) - start
            distance = last * step / {steps} - reached
            ops.integrator(*control, distance)
            if ops.analyze(1) != 0:
                ops.integrator(*control, distance / {parts})
                if not all(advance(tolerance) for part in range({parts})):
                    stopped_short.append(f"{{path}} stops at {{reached:.5g}}, short of {{last:.5g}}: no convergence.")
                    return
            deformation = ops.nodeDisp(2, freedom) - start
            if deformation > beyond:
                print(f"{{ops.eleForce(element, 3 + freedom):.7g}} {{deformation:.7g}}", file=file)

'''

_PYTHON_END = """
if stopped_short:
    sys.exit("\\n".join(stopped_short))
"""

_TCL_START = """
set stopped_short [list]

# Take one step with Newton, and if need be with sturdier algorithms.
proc advance {{tolerance}} {{
    if {{[analyze 1] == 0}} {{return 1}}
    foreach {{algorithm iterations}} {{{fallbacks}}} {{
        test NormDispIncr $tolerance $iterations
        algorithm {{*}}$algorithm
        set converged [expr {{[analyze 1] == 0}}]
        if {{$converged}} {{break}}
    }}
    test NormDispIncr $tolerance {newton}
    algorithm Newton
    return $converged
}}

proc apply_axial_load {{tolerance}} {{
    integrator LoadControl [expr {{1.0 / {load_steps}}}]
    for {{set step 0}} {{$step < {load_steps}}} {{incr step}} {{
        if {{![advance $tolerance]}} {{
            puts stderr "OpenSees found no equilibrium under the axial load."
            exit 1
        }}
    }}
}}

# Move node 2 by `last`, and write rows of force and deformation. A step that fails is split into parts.
# With `beyond`, only the rows past that deformation are written, and they are added to the file.
proc follow {{path element control freedom last tolerance {{beyond 0.0}}}} {{
    set start [nodeDisp 2 $freedom]
    set file [open $path [expr {{$beyond ? "a" : "w"}}]]
    for {{set step 1}} {{$step <= {steps}}} {{incr step}} {{
        set reached [expr {{[nodeDisp 2 $freedom] - $start}}]
        set distance [expr {{$last * $step / {steps}.0 - $reached}}]
        integrator {{*}}$control $distance
        if {{[analyze 1] != 0}} {{
            integrator {{*}}$control [expr {{$distance / {parts}}}]
            for {{set part 0}} {{$part < {parts}}} {{incr part}} {{
                if {{![advance $tolerance]}} {{
                    lappend ::stopped_short [format "%s stops at %.5g, short of %.5g: no convergence." \\
                        $path $reached $last]
                    close $file
                    return
                }}
            }}
        }}
        set deformation [expr {{[nodeDisp 2 $freedom] - $start}}]
        if {{$deformation > $beyond}} {{
            puts $file [format "%.7g %.7g" [eleForce $element [expr {{3 + $freedom}}]] $deformation]
        }}
    }}
    close $file
}}
"""

_TCL_END = """
if {[llength $stopped_short]} {
    puts stderr [join $stopped_short "\\n"]
    exit 1
}
"""


def start(form: str) -> str:
    """The procedures that every analysis of a script calls."""
    numbers = {
        "newton": solver.NEWTON_ITERATIONS,
        "load_steps": solver.AXIAL_LOAD_STEPS,
        "parts": solver.PARTS,
        "steps": _STEPS,
    }
    if form == "py":
        return _PYTHON_START.format(fallbacks=[tuple(fallback) for fallback in solver.FALLBACKS], **numbers)
    pairs = [f"{{{' '.join(algorithm)}}} {iterations}" for algorithm, iterations in solver.FALLBACKS]
    return _TCL_START.format(fallbacks=" ".join(pairs), **numbers)


def end(form: str) -> str:
    """Return the lines that end the script with status 1 if any analysis stopped short. The others have run by then."""
    return _PYTHON_END if form == "py" else _TCL_END


def bending(form: str, sections: Stages, tag: int, axial_load: float, result: MomentCurvature) -> str:
    """Where the `result` ran on past the wrap's rupture, a second analysis adds the bare column's rows."""
    last = float(result.curvature[-1])
    rupture = result.rupture_curvature
    if sections.bare is None or rupture is None or result.limit == "wrap":
        return _bend(form, sections.first, tag, axial_load, last)
    wrapped = _bend(form, sections.first, tag, axial_load, rupture) if rupture else ""
    return wrapped + _bend(form, sections.bare, tag, axial_load, last, rupture)


def _bend(form: str, section: Layout, tag: int, axial_load: float, last: float, *beyond: float) -> str:
    model = section_jobs.bending_model(strip_section.commands(section, tag), tag, axial_load, curvature_per_time=1.0)
    tolerance = section_jobs.TOLERANCE
    return (
        script.comment(section.header())
        + script.text(form, model)
        + _call(form, "apply_axial_load", tolerance)
        + _call(form, "follow", f"moment-curvature-{tag}.out", 1, ("LoadControl",), 3, last, tolerance, *beyond)
        + script.text(form, [("wipe",)])
    )


def pushover(form: str, member: cantilever.AnyMember, tag: int, p_delta: bool, last_displacement: float) -> str:
    tolerance = cantilever.tolerance(member)
    return (
        script.comment(member_header(member) if isinstance(member, Member) else lumped_header(member))
        + script.text(form, cantilever.model(member, tag, p_delta))
        + _call(form, "apply_axial_load", tolerance)
        + script.text(form, cantilever.lateral_load(member))
        + _call(form, "follow", f"pushover-{tag}.out", tag, cantilever.CONTROL, 1, last_displacement, tolerance)
        + script.text(form, [("wipe",)])
    )


def _call(form: str, procedure: str, *arguments: str | float | script.Command) -> str:
    """A line that calls one of the script's own procedures."""
    words = []
    for argument in arguments:
        if isinstance(argument, float):
            words.append(f"{argument:.7g}")
        elif form == "py":
            words.append(repr(argument))
        elif isinstance(argument, tuple):
            words.append("{" + " ".join(map(str, argument)) + "}")
        else:
            words.append(str(argument))
    if form == "py":
        return f"{procedure}({', '.join(words)})\n"
    return f"{procedure} {' '.join(words)}\n"
