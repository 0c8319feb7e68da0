"""A column's concrete, wrap, ties and bars. Values are in the column's unit system."""

import math
from dataclasses import dataclass

from ..basics.errors import InputError
from ..basics.values import in_full
from .part import Part, refuse

STEEL_MODULUS = 200e3  # MPa
STEEL_ULTIMATE_STRAIN = 0.10


@dataclass(frozen=True, kw_only=True, repr=False)
class Concrete(Part):
    """A column's plain concrete.

    Parameters
    ----------
    strength : float
        The cylinder strength, in the column's units.
    peak_strain, modulus : float, optional
        Those of the sound concrete. Each model states its defaults.
    damage : float, optional
        1 - damaged modulus / sound modulus.
    past_load : float, optional
        The highest past stress over the strength. Give it in place of `damage` where only the history is known.
    """

    strength: float
    peak_strain: float | None = None
    modulus: float | None = None
    damage: float | None = None
    past_load: float | None = None
    _name = "concrete"

    def _check_together(self) -> None:
        if self.damage is not None and self.past_load is not None:
            raise refuse(self, "past_load", "stands in for concrete.damage: give one of the two.")


@dataclass(frozen=True, kw_only=True, repr=False)
class Wrap(Part):
    """An FRP jacket, with its fibres around the column. Values are in the column's units.

    Parameters
    ----------
    thickness : float
        Of one layer.
    layers : int
    modulus : float
    strength, ultimate_strain : float
        Those of a flat coupon. Give one or both.
    rupture_strain : float, optional
        A hoop strain that was measured on a column. Without it, each model has its own rule.
    strip_width, strip_spacing : float, optional
        For a wrap in strips. The spacing is between centres.
    fibre : {"carbon", "high-modulus carbon", "glass", "aramid", "basalt"}, optional
        Some models take the rupture strain from it. The default is carbon.
    fiber : str, optional
        The American spelling of `fibre`.
    length : float, optional
        The wrapped length at each plastic hinge. By default the whole height is wrapped.
    """

    thickness: float
    layers: int = 1
    modulus: float
    strength: float | None = None
    ultimate_strain: float | None = None
    rupture_strain: float | None = None
    strip_width: float | None = None
    strip_spacing: float | None = None
    fibre: str | None = None
    length: float | None = None
    _name = "wrap"

    def __init__(
        self,
        *,
        thickness: float,
        layers: int = 1,
        modulus: float,
        strength: float | None = None,
        ultimate_strain: float | None = None,
        rupture_strain: float | None = None,
        strip_width: float | None = None,
        strip_spacing: float | None = None,
        fibre: str | None = None,
        fiber: str | None = None,
        length: float | None = None,
    ) -> None:
        # It is written out only so that it can take both spellings.
        if fibre is not None and fiber is not None and fibre != fiber:
            raise InputError(f"fibre = {fibre!r} and fiber = {fiber!r} are one input: give one.", "wrap.fibre")
        values = vars(self)
        values.update(thickness=thickness, layers=layers, modulus=modulus, strength=strength)
        values.update(ultimate_strain=ultimate_strain, rupture_strain=rupture_strain)
        values.update(strip_width=strip_width, strip_spacing=strip_spacing, fibre=fiber if fibre is None else fibre)
        values.update(length=length)
        self.__post_init__()

    @property
    def fiber(self) -> str | None:
        """The American spelling of `fibre`."""
        return self.fibre

    def _check_together(self) -> None:
        if self.strength is None and self.ultimate_strain is None:
            raise refuse(self, "strength", "is missing: give it, or wrap.ultimate_strain.")
        if (self.strip_width is None) != (self.strip_spacing is None):
            missing = "strip_spacing" if self.strip_width else "strip_width"
            raise refuse(self, missing, "is missing: strips need both a width and a spacing.")
        if (self.strip_spacing or 0) < (self.strip_width or 0):
            raise refuse(self, "strip_spacing", "is under wrap.strip_width: give it between centres.")

    @property
    def clear_gap(self) -> float:
        """The clear distance between strips, which is zero for a full wrap."""
        return (self.strip_spacing or 0.0) - (self.strip_width or 0.0)

    @property
    def coupon_strain(self) -> float:
        """The coupon's ultimate strain: as given, or else its strength over its modulus."""
        return self.ultimate_strain or (self.strength or 0.0) / self.modulus

    @property
    def coupon_strength(self) -> float:
        """The coupon's strength: as given, or else its ultimate strain times its modulus."""
        return self.strength or (self.ultimate_strain or 0.0) * self.modulus


@dataclass(frozen=True, kw_only=True, repr=False)
class Ties(Part):
    """Hoops or a spiral. Values are in the column's units.

    Parameters
    ----------
    kind : {"hoop", "spiral"}
    diameter : float
        Of the tie's bar.
    spacing : float
        Between centres.
    strength : float
        The yield stress of steel, or the strength of a straight FRP bar.
    material : {"steel", "frp"}
    modulus : float, optional
        For steel, the default is 200 GPa.
    ultimate_strain : float, optional
        The steel's strain at its highest stress. The default is 0.10.
    legs_along_width, legs_along_depth : float, optional
        On a rectangle, the legs that run parallel to that side. The default, 2 of each, is one perimeter hoop. A
        slanting leg counts by its cosine, so a diamond inside that hoop makes 3.41.
    hooks : {135, 90, 180}
        The angle of the hooks, in degrees. Hooks of 90° open when the cover spalls, so such ties confine nothing.
    """

    kind: str
    diameter: float
    spacing: float
    strength: float
    material: str = "steel"
    modulus: float | None = None
    ultimate_strain: float | None = None
    legs_along_width: float | None = None
    legs_along_depth: float | None = None
    hooks: int = 135
    _name = "ties"

    def _check_together(self) -> None:
        if self.hooks not in (90, 135, 180):
            raise refuse(self, "hooks", "must be 90, 135 or 180 degrees. For an angle in between, give the lower one.")
        if self.spacing < self.diameter:
            raise refuse(
                self, "spacing", f"is under ties.diameter = {in_full(self.diameter)}: give it between centres."
            )

    @property
    def leg_area(self) -> float:
        """The cross-sectional area of one leg."""
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True, kw_only=True, repr=False)
class Bars(Part):
    """A group of longitudinal bars, by default spread around the perimeter. Values are in the column's units.

    Parameters
    ----------
    count : int
    diameter : float
    strength : float
        The yield stress of steel, or the tensile strength of FRP.
    material : {"steel", "frp"}
    modulus : float, optional
        FRP needs it. For steel, the default is 200 GPa.
    ultimate_strength, ultimate_strain : float, optional
        Steel hardens to this point. The defaults are 1.25 times the yield stress, and 0.10.
    compressive_strength : float, optional
        FRP bars crush at this stress. The default is half their `strength`.
    along_width : int, optional
        On a rectangle, the bars on each face of the width, corners included. By default they are spread evenly. Where
        several sizes lie all round, it counts the bars of every size.
    from_top : float, optional
        Makes them a straight layer, with its centres this far from the face that a positive moment compresses.
        Groups with the same value share the layer, with the first at the corners.
    ring_diameter : float, optional
        Makes them a ring of this diameter.
    lap_length : float, optional
        The length of a lap splice that starts at each plastic hinge. By default the bars are continuous.
    surface : {"ribbed", "plain"}
        A lap of plain bars is taken to have end hooks.
    """

    count: int
    diameter: float
    strength: float
    material: str = "steel"
    modulus: float | None = None
    ultimate_strength: float | None = None
    ultimate_strain: float | None = None
    compressive_strength: float | None = None
    along_width: int | None = None
    from_top: float | None = None
    ring_diameter: float | None = None
    lap_length: float | None = None
    surface: str = "ribbed"
    _name = "bars"

    def _check_together(self) -> None:
        if self.ultimate_strength is not None and self.ultimate_strength < self.strength:
            raise refuse(self, "ultimate_strength", f"is under bars.strength = {in_full(self.strength)}.")
        for key in ("ultimate_strength", "ultimate_strain"):
            if self.material == "frp" and getattr(self, key) is not None:
                raise refuse(self, key, "is for steel: FRP bars are linear up to bars.strength.")
        if self.material == "frp" and self.lap_length is not None:
            raise refuse(self, "lap_length", "is for steel: we have no rule for a lap of FRP bars.")
        if self.material != "frp" and self.compressive_strength is not None:
            raise refuse(self, "compressive_strength", "is for FRP bars.")
        layouts = [key for key in ("along_width", "from_top", "ring_diameter") if getattr(self, key) is not None]
        if len(layouts) > 1:
            raise refuse(self, layouts[1], f"and bars.{layouts[0]} each say where the bars lie: give one.")

    @property
    def bar_area(self) -> float:
        """The cross-sectional area of one bar."""
        return math.pi * self.diameter**2 / 4
