"""Karim, Sheikh and Hadi 2016: five columns with GFRP helices. Their loads are those of `oc.axial_response`."""

import numpy as np
from _figures import (
    MARKERS,
    STAR,
    STYLES,
    authors,
    draw_choice,
    draw_measured,
    draw_returned,
    draw_trace,
    label_curves,
    trace,
)
from _karim_study import draw_study, report_study
from _paper import Paper

import osconfine as oc

MODEL = "karim2016"
# Table 3's ductility index, and Table 4's load in the bars at the two peaks, in kN.
MEASURED = {
    "G6-G60": (3.2, 148, 307),
    "G6-G30": (4.9, 138, 494),
    "00-G60": (2.3, None, None),
    "00-G30": (4.8, None, None),
    "CG6-G60": (6.6, None, 593),
}
# Table 3 gives no shortening at this column's second peak. Its 3.2 mm is where the load fell to 80 % of the first.
FALLING = "00-G60"
UNENDED = {"spalling_strain": 0.05}  # Eq. 2 as printed, which does not end the cover
OUR_FALL = "From 3 εco, our sections soften the cover"
AXES = ("Axial deformation (mm)", "Axial load (kN)")


def measured(test: oc.Specimen, quantity: str) -> list[float]:
    """Return Table 3's "load" or "shortening" at the two peaks, in N or mm."""
    return [float(test.record[f"{peak}_peak_{quantity}"]) for peak in ("first", "second")]


def measured_points(test: oc.Specimen) -> tuple[list[float], list[float]]:
    """Return the shortenings in mm and the loads in kN that were measured together."""
    first, second = measured(test, "load")
    if test.record["id"] == FALLING:
        second = 0.8 * first
    return measured(test, "shortening"), [first / 1e3, second / 1e3]


def height(test: oc.Specimen) -> float:
    return float(test.record["height"])


def bar_stiffness(column: oc.Column) -> float:
    return column.steel_area * column.bars.modulus if column.bars else 0.0


def components(column: oc.Column, strain: np.ndarray) -> dict[str, np.ndarray]:
    """Return the loads of Eq. 24 in N, from the model's curves. We take the bars' area out of the core."""
    options = {} if column.wrap else UNENDED
    return {
        "Core": (column.core_area - column.steel_area) * oc.curve(column, MODEL).stress(strain),
        "Cover": (column.section.area - column.core_area) * oc.curve(column, MODEL, "cover", **options).stress(strain),
        "Bars": bar_stiffness(column) * strain,
    }


def strains_to_the_end(column: oc.Column) -> np.ndarray:
    return np.linspace(0, oc.curve(column, MODEL).ultimate_strain, 400)


def report(paper: Paper) -> None:
    print("\nOurs / measured, in kN and mm. The loads are those of oc.axial_response, beside the test's two peaks.")
    heads = ("at εco", "last", "our highest", "last, mm", "ductility", "bars at εco", "bars, last")
    print(f"{'':8}", *(head.rjust(15) for head in heads), sep="")
    for name, test in paper.specimens.items():
        response = oc.axial_response(test.column, MODEL, height(test))
        details = oc.predict(test.column, MODEL).details
        at_cover_peak = np.interp(details["unconfined_peak_strain"], response.strain, response.load)
        first, second = measured(test, "load")
        shortening = "-" if name == FALLING else measured(test, "shortening")[1]
        ductility, first_bars, second_bars = MEASURED[name]
        cells = [
            f"{at_cover_peak / 1e3:.0f} / {first / 1e3:.0f}",
            f"{response.load[-1] / 1e3:.0f} / {second / 1e3:.0f}",
            f"{response.load.max() / 1e3:.0f}",
            f"{response.shortening[-1]:.2f} / {shortening}",
            f"{details['ductility']:.2f} / {'-' if name == FALLING else ductility}",
            f"{details['first_peak_bar_load'] / 1e3:.0f} / {first_bars}" if first_bars else "-",
            f"{details['second_peak_bar_load'] / 1e3:.0f} / {second_bars}" if second_bars else "-",
        ]
        print(f"{name:8}", *(cell.rjust(15) for cell in cells), sep="")
    print(f"Table 3 takes the shortening and the ductility of {FALLING} at 80 % of its first peak, not at its second.")

    gauged = [MEASURED[name][1] * 1e3 / bar_stiffness(paper.specimens[name].column) for name in ("G6-G60", "G6-G30")]
    print(
        f"The bars' measured loads at the first peak mean strains of {gauged[0]:.5f} and {gauged[1]:.5f} at their "
        f"gauges. Ours are at εco = {details['unconfined_peak_strain']:.5f}."
    )
    column = paper.specimens["G6-G60"].column
    endless = oc.axial_response(column, oc.curve(column, MODEL, **UNENDED))
    print(
        "We end a bare cover at 3 εco, and the section then softens it. With Eq. 2 unended (spalling_strain=0.05), "
        f"G6-G60 ends at {endless.load[-1] / 1e3:.0f} kN."
    )
    ends = [1 - oc.predict(test.column, MODEL).details["curve_end_ratio"] for test in paper.specimens.values()]
    print(f"Eq. 16 ends {min(ends):.1%} to {max(ends):.1%} under the closed-form strength of the core.")


def draw_load(ax, test: oc.Specimen, name: str, color: str) -> None:
    """Draw Eq. 24, the loads of `oc.axial_response` with each material, and the test."""
    strain = strains_to_the_end(test.column)
    shortening = strain * height(test)
    ax.plot(shortening, sum(components(test.column, strain).values()) / 1e3, color=color, label=name)
    for kind in MARKERS:
        response = oc.axial_response(test.column, MODEL, material=kind)
        load = np.interp(strain, response.strain, response.load, right=np.nan)
        reached = np.isfinite(load)
        draw_returned(ax, shortening[reached], load[reached] / 1e3, kind, color)
    shortenings, loads = measured_points(test)
    ax.plot(shortenings, loads, color=color, zorder=3, **STAR)
    if test.record["id"] == FALLING:
        second = measured(test, "load")[1] / 1e3
        ax.plot(shortenings, [second, second], "|--", color=color, label=f"{FALLING}: second peak, place not given")
        ax.text(shortenings[1], 0.92 * loads[1], "80 % of the\nfirst peak", ha="center", va="top", fontsize="small")


def draw_end_of_cover(ax, test: oc.Specimen, scale: float, text: str) -> None:
    """The scale turns a strain into the unit of the axis."""
    end = scale * oc.curve(test.column, MODEL, "cover").ultimate_strain
    if test.column.wrap:
        draw_choice(ax, end, "Our reading: core and cover end together")
    elif end <= ax.dataLim.x1:
        draw_choice(ax, end, text)


def draw_concrete(ax, test: oc.Specimen) -> None:
    regions = {"core": "core", "cover": "cover"}
    if test.column.wrap:
        regions["section"] = "whole section"
    for index, (region, name) in enumerate(regions.items()):
        found = trace(test.column, MODEL, region)
        draw_trace(ax, found, f"{authors(MODEL)}, {name}", f"C{index}", linestyle=STYLES[index])
    if test.record["id"] == FALLING:
        ax.axhline(test.strength, color="C0", linewidth=0.8, linestyle=":", label="Measured strength, strain not given")
    else:
        draw_measured(ax, [test], "C2" if test.column.wrap else "C0")
    draw_end_of_cover(ax, test, 1, "Our end of the cover, 3 εco")
    label_curves(ax)


def draw_columns(paper: Paper) -> None:
    cited = authors(MODEL)
    (together,) = paper.axes(width=7)
    for index, (name, test) in enumerate(paper.specimens.items()):
        draw_load(together, test, f"{cited}, {name}", f"C{index}")

        concrete, ax = paper.axes(2)
        draw_concrete(concrete, test)
        draw_load(ax, test, f"{cited}, Eq. 24", "C3")
        draw_end_of_cover(ax, test, height(test), OUR_FALL)
        label_curves(ax, *AXES)
        paper.save(ax, f"fig14-{name}", f"Column {name}: its concrete, and its load")

        (ax,) = paper.axes()
        draw_load(ax, test, f"{cited}, Eq. 24", "C3")
        strain = strains_to_the_end(test.column)
        for color, (part, load) in enumerate(components(test.column, strain).items()):
            if load.any():
                ax.plot(strain * height(test), load / 1e3, color=f"C{color}", linestyle=STYLES[color + 1], label=part)
        draw_end_of_cover(ax, test, height(test), OUR_FALL)
        label_curves(ax, *AXES)
        paper.save(ax, f"fig13-{name}", f"Column {name}: the load of each component")
    label_curves(together, *AXES)
    paper.save(together, "fig02", "The five columns. Past 3 εco, our sections in OpenSees soften a bare cover.")


if __name__ == "__main__":
    karim = Paper(MODEL, __doc__)
    report(karim)
    report_study()
    if karim.folder:
        draw_columns(karim)
        draw_study(karim)
    karim.finish()
