"""Watch the user's live elements for their limits."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..basics.display import Result, View
from ..basics.errors import InputError, warn
from ..basics.values import brief, whole
from ..opensees import live
from . import fit_to_model
from .limits import UNREAL
from .lumped import LumpedMember
from .lumped_watch import LumpedWatch
from .member import Member, bare_points, built_length, strain_limits
from .member_commands import LARGEST_INTEGER
from .member_limits import MemberWatch
from .section import FibreSection, layout_of
from .section_limits import SectionWatch

Watched = FibreSection | Member | LumpedMember | Sequence[FibreSection | None]


class Event(NamedTuple):
    """`element` first reached `limit` at the analysis' `time`, at integration `point` (from 1).

    `strain` is the strain there, positive in compression; for the limits of a whole member it is the drift.
    """

    element: int
    limit: str
    time: float
    point: int
    strain: float


class _ElementWatch(NamedTuple):
    sections: list[SectionWatch]
    member: MemberWatch | None


class Monitor(Result):
    """Watches the elements of a running model for their limits. Get one from `oc.monitor`.

    It starts afresh on its own when the model has been wiped and built again. After ``ops.reset()``, call `reset`.

    Attributes
    ----------
    events : list
        Every limit reached so far in this run, in order.
    """

    def __init__(self, elements: Mapping[int, Watched], ops: Any) -> None:
        self._elements = {
            whole("element tag", tag, -LARGEST_INTEGER, LARGEST_INTEGER): watched for tag, watched in elements.items()
        }
        self._ops, _ = live.model_dimensions(ops)
        self.events: list[Event] = []
        self._watches: dict[int, _ElementWatch] | None = None
        self._mark: live.WipeMark
        self._has_warned = False
        self._start()

    def reset(self) -> None:
        """Forget the limits reached, so that they are reported again. The elements are read anew at the next check."""
        self.events = []
        self._watches = None

    def check(self) -> list[Event]:
        """Look for limits that are newly reached. Call it after each step that converged.

        Returns
        -------
        list of named tuple
            Each has the `element`, the `limit`, the analysis' `time`, the integration `point` (from 1), and the
            `strain` there, positive in compression. For the limits of a whole member, `strain` is the drift.
        """
        if self._watches is not None and self._mark.is_gone():
            self.reset()
        watches = self._start() if self._watches is None else self._watches
        found: list[Event] = []
        for element, watch in list(watches.items()):
            try:
                found += self._check_element(element, watch)
            except Exception:
                if element in live.element_tags(self._ops):
                    raise
                del watches[element]  # it has been removed, as in an analysis of collapse
        if self._lumped:
            for element, (limit, point, drift) in self._lumped.check():
                found.append(self._event(element, limit, point, drift))
        self.events += found
        return found

    def _start(self) -> dict[int, _ElementWatch]:
        self._is_spatial = live.model_dimensions(self._ops)[1] == 3
        present = live.element_tags(self._ops)
        watches = {}
        lumped = {}
        for element, watched in self._elements.items():
            if element not in present:
                raise InputError(f"element {element} is not in the model: define it before the monitor.", "elements")
            if isinstance(watched, LumpedMember):
                lumped[element] = watched
            else:
                watches[element] = self._watch(element, watched)
        self._lumped = LumpedWatch(lumped, self._ops, self._is_spatial) if lumped else None
        self._say_what_is_not_watched(watches)
        self._watches = watches
        self._mark = live.WipeMark(self._ops)
        return watches

    def _say_what_is_not_watched(self, watches: dict[int, _ElementWatch]) -> None:
        """Warn once of the elements that have only the limits of their sections."""
        tags = [
            str(element)
            for element, watch in watches.items()
            if not (watch.member and watch.member.is_assessed) and live.node_distance(self._ops, element)
        ]
        if not tags or self._has_warned:
            return
        self._has_warned = True
        names = f"element {tags[0]} is" if len(tags) == 1 else f"{len(tags)} elements, from {tags[0]} on, are"
        warn(
            f"{names} not watched for shear failure, drift capacity or axial failure. Those need an oc.member with "
            "steel bars. For a wrap at the ends only, give it oc.Wrap(length=...)."
        )

    def _watch(self, element: int, watched: FibreSection | Member | Sequence[FibreSection | None]) -> _ElementWatch:
        count = live.section_count(self._ops, element)
        points = list(range(1, count + 1))
        if isinstance(watched, Member):
            built = built_length(watched, element, self._ops)
            fit_to_model.warn_if_stretched(element, watched.length, watched.hinge_length, built)
            member = MemberWatch(element, watched, self._is_spatial, count)
            bare = [point for point, is_bare in zip(points, bare_points(watched), strict=False) if is_bare]
            watches = [SectionWatch([point for point in points if point not in bare], strain_limits(watched))]
            if bare:
                watches.append(SectionWatch(bare, strain_limits(watched, of_the_middle=True)))
            return _ElementWatch(watches, member)

        if isinstance(watched, FibreSection):
            _warn_if_sections_differ(self._ops, element, count)
            watched = [watched] * count
        _require_sections(element, watched, count)
        sections = {id(section): section for section in watched if section is not None}
        watches = []
        for section in sections.values():
            fit_to_model.warn_if_out_of_scale(section.column, element, live.node_distance(self._ops, element))
            own = [point for point, each in zip(points, watched, strict=True) if each is section]
            watches.append(SectionWatch(own, layout_of(section).limits))
        return _ElementWatch(watches, None)

    def _check_element(self, element: int, watch: _ElementWatch) -> list[Event]:
        found = []
        read = self._ops.sectionDeformation
        is_spatial = self._is_spatial
        for section in watch.sections:
            points = section.points
            if watch.member and watch.member.hinges_govern and section is watch.sections[0]:
                points = watch.member.hinge_points
            for point in points:
                state = read(element, point)
                stretch = state[0]
                sideways = state[2] if is_spatial else 0.0
                per_stretch = section.per_stretch if stretch > 0 else section.per_shortening
                most_used = math.hypot(state[1], sideways) * section.per_curvature - stretch * per_stretch
                if not most_used < 1:  # true for NaN too
                    for limit, strain in section.reached(-stretch, state[1], -sideways).items():
                        found.append(self._event(element, limit, point, strain))
        if watch.member:
            for limit, point, drift in watch.member.check(self._ops):
                found.append(self._event(element, limit, point, drift))
        return found

    def _event(self, element: int, limit: str, point: int, strain: float) -> Event:
        time = self._ops.getTime()
        if limit == UNREAL:
            warn(
                f"element {element} has a strain of {abs(strain):.3g} at time {time:g}, which no real column reaches. "
                "It has collapsed, or OpenSees has converged to a false state. Trust nothing from here on."
            )
        return Event(element, limit, time, point, strain)

    def _view(self) -> View:
        table = {name: [getattr(event, name) for event in self.events] for name in Event._fields}
        return View(f"{len(self._elements)} elements, {len(self.events)} limits reached", table)


def _require_sections(element: int, watched: object, count: int) -> None:
    if not isinstance(watched, list | tuple):
        raise InputError(f"element {element} has {brief(watched)}, which is no section or member.", "elements")
    for each in watched:
        if each is not None and not isinstance(each, FibreSection):
            raise InputError(f"the list of element {element} holds {brief(each)}, which is no section.", "elements")
    if len(watched) != count:
        raise InputError(
            f"element {element} has {count} integration points, and its list has {len(watched)} sections.", "elements"
        )
    if not any(watched):
        raise InputError(f"the list of element {element} holds no section to watch.", "elements")


def _warn_if_sections_differ(ops: Any, element: int, count: int) -> None:
    tags = live.inelastic_section_tags(ops, element)
    if len(tags) > 1:
        warn(
            f"element {element} has the sections {', '.join(map(str, tags))}, and all are judged by the one that you "
            f"gave. If they differ, give a list with one for each of its {count} integration points."
        )


def monitor(elements: Mapping[int, Watched], ops: Any = None) -> Monitor:
    """Watch the elements of a running model for their limits. Define the elements first.

    The limits are "bar yield", "spalling", "wrap rupture", "core crushing", "bar rupture" and "unreal strain". They are
    judged from section deformations, since a failed fibre's own recorder freezes. Bars whose lap lets go before they
    yield have "lap slip" in place of "bar yield", in every kind of member.

    A member with steel bars adds "shear failure", "drift capacity" and "axial failure", as `oc.assess` estimates them,
    and with no wrap "bar buckling". A fibre element loses no strength at any of these, so a collapse study must count
    the events. A warning names the elements that are not watched for them. A `LumpedMember` has "bar yield" and
    those three.

    Parameters
    ----------
    elements : dict
        For each element's tag: its member, its `FibreSection`, or a list with a section for each integration point.
        None in a list leaves that point out. An element may be a forceBeamColumn, a dispBeamColumn, a
        gradientInelasticBeamColumn or a zeroLengthSection. One that you remove is dropped.
    ops : optional
        The OpenSees that holds the model. By default, the one that you have imported, or else OpenSeesPy.

    Returns
    -------
    Monitor
    """
    if not isinstance(elements, Mapping) or not elements:
        raise InputError("elements must map each element's tag to its section, as in {1: section}.", "elements")
    return Monitor(elements, ops)
