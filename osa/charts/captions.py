"""What the heatmap says about a room or a floor. All text returned is escaped for Plotly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from osa.analysis.loads import Load, describe, floor_load, load_of
from osa.analysis.supply import Supply
from osa.charts.groups import area_by_group, group_label
from osa.charts.order import floor_title
from osa.charts.style import escape, shorten, tooltip
from osa.charts.tiles import room_label
from osa.model import Floor, Plan, Room, Unit
from osa.model.organisation import TEAM
from osa.planning.problem import Problem
from osa.planning.scorer import Score, Violation
from osa.rules.kinds import kind_of
from osa.wording.parties import Party, parties
from osa.wording.sentences import rooms_involved, wish
from osa.wording.words import counted


@dataclass(frozen=True)
class Captions:
    problem: Problem
    plan: Plan
    score: Score
    day: str | None = None
    """None takes each room on its own busiest day."""

    @cached_property
    def marked(self) -> list[Violation]:
        return [v for v in self.score.violations if v.hard or not kind_of(v.constraint.kind).is_price]

    @cached_property
    def violations(self) -> Mapping[str, list[Violation]]:
        """By room, for the rooms that are in any."""
        by_room = defaultdict(list)
        for violation in self.marked:
            for room in rooms_involved(self.problem, self.plan, violation.constraint, self.score):
                by_room[room].append(violation)
        return dict(by_room)

    def is_unavailable(self, room: Room) -> bool:
        """Closed, or empty because nobody could be put there, as in a meeting room."""
        is_barred = not room.area or room.id not in self._usable
        return not room.available or (is_barred and not self.score.occupants[room.id])

    def inside(self, room: Room) -> list[str]:
        everyone = self.score.occupants[room.id]
        return [e for e in everyone if self.problem.entity[e].is_in(self.day)] if self.day else everyone

    def load(self, room: Room) -> Load:
        if room.id not in self._loads:
            self._loads[room.id] = load_of(self.problem, room, self.inside(room), self.day)
        return self._loads[room.id]

    def groups(self, room: Room) -> list[tuple[str, float]]:
        """Each group in the room, with its share of what all of them need."""
        areas = area_by_group(self.problem.entity[e] for e in self.inside(room))
        total = sum(areas.values())
        teams = self.problem.organisation.branches[TEAM]
        in_order = sorted(areas, key=lambda group: teams[group].path if group in teams else (group,))
        return [(group, areas[group] / total if total else 1 / len(areas)) for group in in_order]

    def label(self, room: Room, lines: int, letters: int) -> str:
        """The room, how full it is, and who is in it, as far as there are lines for them."""
        name = escape(_keep_ends(room_label(room), letters))
        if lines == 1:
            return name
        inside = self.inside(room)
        if self.is_unavailable(room) and not inside:
            why = "unavailable" if room.available else "closed"
            return f"{name}<br>{escape(shorten(room.type or room.name or why, max(letters, 6)))}"
        text = [f"<b>{name}</b>", self._fullness(room)]
        if lines > 2 and inside:
            first, *others = self._who(room)
            more = f" +{len(others)}" if others else ""
            text.append(escape(shorten(first, max(letters - len(more), 4))) + more)
        return "<br>".join(text)

    def hover(self, room: Room) -> str:
        occupants = [f"• {self._occupant(party)}" for party in self._parties(room)]
        broken = [f"◆ {wish(self.problem, v.constraint)}" for v in self.violations.get(room.id, ())]
        place = floor_title(room.storey) if any(room.storey) else ""
        title = " · ".join(filter(None, (room_label(room), room.name or room.type, place)))
        return tooltip(
            title, [self._usage(room), *_first(occupants, 8), *_first([*dict.fromkeys(broken)], 3)]
        )

    def floor_summary(self, floor: Floor) -> str:
        rooms = self.problem.floors[floor]
        count = counted(len(rooms), "room")
        if not (opened := sum(not self.is_unavailable(room) for room in rooms)):
            return f"{count} · unavailable"
        used, area = floor_load(self.problem, self.score, floor, self.day)
        unit = self.problem.unit
        count = count if opened == len(rooms) else f"{opened:,} of {count} available"
        return f"{count} · {unit.of(used):,.0f} of {unit.of(area):,.0f} {unit} used"

    @cached_property
    def _usable(self) -> frozenset[str]:
        return frozenset(room.id for room in Supply(self.problem).rooms)

    @cached_property
    def _loads(self) -> dict[str, Load]:
        return {}

    def _parties(self, room: Room) -> list[Party]:
        return sorted(parties(self.problem, self.inside(room)), key=lambda party: -party.people)

    def _who(self, room: Room) -> list[str]:
        """By name or, where several share the room and all are in groups, by group. The largest first."""
        found, groups = self._parties(room), sorted(self.groups(room), key=lambda item: -item[1])
        if len(found) > len(groups) and all(group for group, _ in groups):
            return [group_label(group) for group, _ in groups]
        return [party.name for party in found]

    def _occupant(self, party: Party) -> str:
        unit, group = self.problem.unit, party.first.group
        says_size = unit is not Unit.DESKS or not (party.is_split or party.size == 1)
        size = f", {unit.show(party.size)}" if says_size else ""
        team = f" ({group_label(group)})" if group and group != party.name else ""
        days = f" · {' '.join(party.first.days)}" if party.first.days and not self.day else ""
        return f"{party.label}{size}{team}{days}"

    def _fullness(self, room: Room) -> str:
        load = self.load(room)
        if not room.available:
            return f"{math.ceil(load.people) or len(self.inside(room)):,} to move"
        if not self.inside(room):
            return f"{room.area:g} free" if self.problem.unit is Unit.DESKS else "empty"
        if self.problem.unit is Unit.DESKS:
            return f"{load.used:g} of {room.area:g}"
        if load.desks_short:
            return f"{load.desks_short:g} short"
        # 100.4% is over-full, and must not round to a perfect fit.
        share = max(load.share, 1.01) if load.is_over else load.share
        return f"{share:.0%}" if share < 10 else "over"

    def _usage(self, room: Room) -> str:
        if not room.available:
            area = f", {self.problem.unit.show(room.area)}" if room.area else ""
            return f"Closed{area}" + (". These must move:" if self.inside(room) else "")
        if self.is_unavailable(room):
            return "A hard rule keeps everyone out" if room.area else "No space to give"
        if not self.inside(room):
            return f"Empty, {self.problem.unit.show(room.area)} available"
        return describe(self.problem, self.load(room))


def _keep_ends(text: str, most: int) -> str:
    """Cut from the middle: room ids tend to differ only at the end."""
    tail = most // 2
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def _first(lines: Sequence[str], most: int) -> Iterator[str]:
    yield from lines[:most]
    if len(lines) > most:
        yield f"and {len(lines) - most:,} more"
