"""What the heatmap says about a room or a floor. Everything returned is escaped for Plotly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from osa.charts.groups import group_label
from osa.charts.order import floor_title
from osa.charts.style import escape, shorten, tooltip
from osa.charts.tiles import Grid, room_label
from osa.domain.model import Floor, Plan, Room
from osa.domain.problem import Problem
from osa.domain.scorer import Score, Violation
from osa.domain.shapes import FIT_TOLERANCE
from osa.domain.wording import counted, rooms_involved, wish


@dataclass(frozen=True)
class Captions:
    problem: Problem
    plan: Plan
    score: Score

    @cached_property
    def violations(self) -> Mapping[str, list[Violation]]:
        """By room, for the rooms that are in any."""
        by_room = defaultdict(list)
        for violation in self.score.violations:
            for room in rooms_involved(self.problem, self.plan, violation.constraint):
                by_room[room].append(violation)
        return dict(by_room)

    def share(self, room: Room) -> float:
        """Area used over area available: 1 is exactly full."""
        used = self.score.used[room.id]
        if abs(used - room.area) <= FIT_TOLERANCE:
            return 1.0
        return used / room.area if room.area else math.inf

    def label(self, room: Room, grid: Grid) -> str:
        inside = self.score.occupants[room.id]
        lines = [f"<b>{escape(_keep_ends(room_label(room), grid.letters))}</b>"]
        if not room.available:
            lines.append(f"{len(inside):,} to move" if inside else "closed")
        else:
            lines.append(_percent(self.share(room)) if inside else "empty")
        if grid.lines > 2 and inside:
            more = f" +{len(inside) - 1}" if len(inside) > 1 else ""
            lines.append(
                escape(shorten(self.problem.entity[inside[0]].label, grid.letters - len(more))) + more
            )
        return "<br>".join(lines)

    def hover(self, room: Room) -> str:
        people = [self.problem.entity[e] for e in self.score.occupants[room.id]]
        show = self.problem.unit.show
        occupants = [
            f"• {e.label}, {show(e.size)}" + (f" ({group_label(e.group)})" if e.group else "") for e in people
        ]
        broken = [f"◆ {wish(self.problem, v.constraint)}" for v in self.violations.get(room.id, ())]
        place = floor_title(room.storey) if any(room.storey) else ""
        title = " · ".join(filter(None, (room_label(room), room.name, place)))
        return tooltip(title, [self._usage(room), *_first(occupants, 8), *_first(broken, 3)])

    def floor_summary(self, floor: Floor) -> str:
        rooms = self.problem.floors[floor]
        open_rooms = [room for room in rooms if room.available]
        count = counted(len(rooms), "room")
        if not open_rooms:
            return f"{count} · closed"
        area, used = sum(r.area for r in open_rooms), sum(self.score.used[r.id] for r in open_rooms)
        unit = self.problem.unit
        return f"{count} · {unit.of(used):,.0f} of {unit.of(area):,.0f} {unit} used"

    def _usage(self, room: Room) -> str:
        show, used = self.problem.unit.show, self.score.used[room.id]
        inside = self.score.occupants[room.id]
        if not room.available:
            return f"Closed, {show(room.area)}" + (". These must move:" if inside else "")
        if not inside:
            return f"Empty, {show(room.area)} available"
        rest = f"{show(abs(room.area - used))} {'over' if used > room.area else 'spare'}"
        return f"{show(used)} used of {show(room.area)}: {'exactly full' if self.share(room) == 1 else rest}"


def _percent(share: float) -> str:
    return f"{share:.0%}" if share < 10 else "over"


def _keep_ends(text: str, most: int) -> str:
    """Cut from the middle: room ids tend to differ only at the end."""
    tail = most // 2
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def _first(lines: Sequence[str], most: int) -> Iterator[str]:
    yield from lines[:most]
    if len(lines) > most:
        yield f"and {len(lines) - most:,} more"
