"""A floor's seating chart, with names, as SVG for the page and the report alike."""

from base64 import b64encode
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from osa.analysis.assessment import Assessment
from osa.charts import svg
from osa.charts.groups import group_colours, group_label, group_of
from osa.charts.order import floor_title, floors_in_order
from osa.charts.seats import HEADING, PADDING, Box, Seat, Sheet, lay_out
from osa.charts.style import BLACK, WHITE, Palette, palette, shades
from osa.model import WEEKDAYS, Entity, Floor, Room
from osa.model.drawing import Line
from osa.model.organisation import DEPARTMENT, TEAM
from osa.planning.problem import Problem
from osa.rules.rule import Origin
from osa.wording.desks import desks_of
from osa.wording.parties import Party, row_name

NARROW, WIDE = 710, 1420
"""Pixels that hold six benches abreast, and twelve."""
_MOVES, _NEW, _PINNED = "Moves", "New", "Pinned"
_MARKS = {
    _MOVES: (BLACK, "M-3 0H3M.5-2.5L3 0L.5 2.5"),
    _NEW: ("#0a6b2d", "M-3 0H3M0-3V3"),
    _PINNED: ("#6a1fb5", "M-1 -3H1V0H-1ZM-2.5 0.5H2.5M0 0V3.5"),
}
_NAME_SIZE, _SMALL_SIZE, _KEY_SIZE, _KEY_LINE = 11.5, 7.5, 12, 20


class SeatingChart(NamedTuple):
    svg: str
    width: float
    height: float
    seats: Sequence[Box]

    def parts(self, width: float, height: float) -> list[Box]:
        """Views of at most this size, by rows, such that every seat is whole in one of them."""
        parts: list[Box] = []
        waiting = list(self.seats)
        while waiting:
            top = min(seat.top for seat in waiting) - HEADING
            row = [seat for seat in waiting if seat.bottom <= top + height or seat.top <= top + HEADING + 1]
            left = min(seat.left for seat in row) - PADDING
            held = {seat for seat in row if seat.right <= left + width or seat.left <= left + PADDING + 1}
            parts.append(Box(left, top, min(width, self.width), min(height, self.height - top)))
            waiting = [seat for seat in waiting if seat not in held]
        return parts


def seated_floors(problem: Problem) -> list[Floor]:
    """Those that have desks, in order."""
    with_desks = {problem.room[id].storey for id in problem.desks_in}
    return [floor for floor in floors_in_order(problem) if floor in with_desks]


def seating_chart(
    assessed: Assessment,
    floor: Floor,
    *,
    width: float = NARROW,
    dark: bool = False,
    today: bool = False,
    day: str | None = None,
    found: Collection[str] | None = None,
) -> SeatingChart:
    """With `today`, it shows where people are now, and marks those who will move. All but `found` fade."""
    shown = (today and assessed.today) or assessed
    return _Painter(assessed, shown, floor, width, palette(dark), day, found).chart()


@dataclass(frozen=True)
class _Painter:
    planned: Assessment
    shown: Assessment
    floor: Floor
    width: float
    colours: Palette
    day: str | None
    found: Collection[str] | None

    @property
    def problem(self) -> Problem:
        return self.shown.problem

    @cached_property
    def people(self) -> list[Entity]:
        """Those on this floor, on the day if one is chosen."""
        problem, inside = self.problem, self.shown.score.occupants
        everyone = (problem.entity[id] for room in problem.floors[self.floor] for id in inside[room.id])
        return [each for each in everyone if each.people and (not self.day or each.is_in(self.day))]

    @cached_property
    def days_at(self) -> Mapping[str, Mapping[str, list[str]]]:
        """By desk and then by entity."""
        days: dict[str, dict[str, list[str]]] = defaultdict(dict)
        for entity in self.people:
            for day, desk in entity.desk_by_day(self.shown.desks.get(entity.id, {})).items():
                if self.day in (None, day):
                    days[desk].setdefault(entity.id, []).append(day)
        return days

    @cached_property
    def sheet(self) -> Sheet:
        standing = defaultdict(list)
        for entity in self.people:
            if entity.id not in self.shown.desks:
                standing[self.shown.plan[entity.id]].append(entity.id)
        return lay_out(self.problem, self.floor, standing, self.width)

    @cached_property
    def marks(self) -> Mapping[str, Collection[str]]:
        moves = self.planned.moves
        marked = {
            _MOVES: {id for line in moves.movers for id in line.party.ids},
            _NEW: {id for line in moves.newcomers for id in line.party.ids if self.problem.today},
            _PINNED: {rule.subject for rule in self.problem.constraints if rule.origin is Origin.PIN},
        }
        return {mark: ids.intersection(each.id for each in self.people) for mark, ids in marked.items()}

    @cached_property
    def paints(self) -> Mapping[str, tuple[str, str]]:
        """Each team's colour, and the ink that reads on it."""
        fills, here = group_colours(self.problem), set(map(group_of, self.people))
        return {g: (fill, shades((fill, fill), [0])[1][0]) for g, fill in fills.items() if g in here}

    def chart(self) -> SeatingChart:
        sheet = self.sheet
        # The sheet is scaled to the width, and its key must keep its size.
        zoom = sheet.width / self.width
        key, key_height = self._key()
        height = sheet.height + key_height * zoom
        whole = svg.tag(
            "svg",
            svg.tag("g", key, transform=f"scale({zoom:.3f})"),
            svg.tag(
                "g",
                *self._drawing(),
                *self._zones(),
                *map(self._seat, sheet.seats),
                transform=f"translate(0 {key_height * zoom:.1f})",
            ),
            viewBox=f"-1 -1 {sheet.width + 2:.0f} {height + 2:.0f}",
            font_family=svg.FONT,
            fill=self.colours.ink,
            role="group",
            aria_label=f"Seating chart: {floor_title(self.floor, 80)}",
        )
        seats = [seat.box.shifted(1, 1 + key_height * zoom) for seat in sheet.seats]
        return SeatingChart(whole, sheet.width + 2, height + 2, seats)

    def _drawing(self) -> Iterator[str]:
        drawing, frame, drawn, colours = self.sheet.drawing, self.sheet.frame, self.sheet.drawn, self.colours
        if not (drawing and drawn):
            return

        def path(*lines: Line) -> str:
            return "".join("M" + "L".join("{:.0f} {:.0f}".format(*frame.at(p)) for p in ln) for ln in lines)

        behind = [svg.tag("path", d=path(*filter(None, drawing.backdrop)), fill="none", stroke=colours.muted)]
        if picture := drawing.picture:
            (x, y), (right, bottom) = (
                frame.at((picture.left, picture.top)),
                frame.at((picture.right, picture.bottom)),
            )
            source = f"data:image/png;base64,{b64encode(picture.png).decode()}"
            behind.append(svg.tag("image", href=source, x=x, y=y, width=right - x, height=bottom - y))
        names = []
        for room in self.problem.floors[self.floor]:
            if outline := drawing.outlines.get(room.id):
                fill = colours.faint if room.available else colours.paper
                shape = svg.tag("path", d=f"{path(outline)}Z", fill=fill, stroke=colours.muted)
                yield svg.tag("g", svg.title(room.id), shape, data_room=room.id)
                corners = [frame.at(point) for point in outline]
                x, y = min(corners, key=sum)
                across = max(corner[0] for corner in corners) - x - PADDING
                names.append(svg.text(_called(room), x + 5, y + 16, 14, across, fill=colours.muted))
        inert = {"pointer_events": "none"}
        yield svg.tag("svg", *behind, width=drawn.width, height=drawn.height, opacity=0.3, **inert)
        yield svg.tag("g", *names, **inert)

    def _zones(self) -> Iterator[str]:
        colours = self.colours
        free = Counter(seat.room for seat in self.sheet.seats if self._is_free(seat))
        for room, box in self.sheet.zones:
            name, y, across = _called(room), box.top + HEADING - 8, box.width - 2 * PADDING
            parts = [
                svg.title(name),
                svg.rect(box, rx=6, fill=colours.faint, stroke=colours.rule),
                svg.text(name, box.left + PADDING, y, 13, across, font_weight=600),
            ]
            note = f"{free[room.id]} free" if room.available else "closed"
            if room.id in self.problem.desks_in and svg.length(f"{name}  {note}", 13) < across:
                right = box.right - PADDING
                parts.append(svg.text(note, right, y, 11, across, fill=colours.muted, text_anchor="end"))
            yield svg.tag("g", *parts, data_room=room.id, class_="zone")

    def _is_usable(self, seat: Seat) -> bool:
        return self.problem.room[seat.room].available and (not seat.desk or seat.desk.available)

    def _is_free(self, seat: Seat) -> bool:
        return bool(seat.desk and self._is_usable(seat) and seat.desk.id not in self.days_at)

    def _seat(self, seat: Seat) -> str:
        colours, desk = self.colours, seat.desk
        box = Box(seat.box.left + 1, seat.box.top + 1, seat.box.width - 2, seat.box.height - 2)
        sitters = self.days_at.get(desk.id, {}) if desk else {seat.standing: []}
        lacks_desk = not desk and seat.room in self.problem.desks_in
        number = desk.id if desk else "no desk" if lacks_desk else ""
        about = ", ".join(filter(None, (number, desk.type, *desk.features))) if desk else number
        parts = []
        if not sitters:
            state, look = ("Free", self._free) if self._is_usable(seat) else ("Not in use", self._unusable)
            middle = box.left + box.width / 2, box.top + box.height / 2 + 7
            parts += [
                svg.title(f"{about}: {state.lower()}"),
                svg.rect(box, rx=3, **look),
                svg.text(number, box.left + 3, box.top + 9, _SMALL_SIZE, box.width - 6, fill=colours.muted),
                svg.text(state, *middle, 10, box.width - 4, fill=colours.muted, text_anchor="middle"),
            ]
        share = box.height / max(1, len(sitters))
        for n, (id, days) in enumerate(sitters.items()):
            own = box._replace(top=box.top + n * share, height=share)
            parts.append(self._person(self.problem.entity[id], own, days, number, about, len(sitters) == 1))
        if sitters and (lacks_desk or not self._is_usable(seat)):
            parts.append(svg.rect(box, rx=3, fill="none", stroke=colours.alarm, stroke_width=2.5))
        return svg.tag("g", *parts, class_="seat", data_desk=desk.id if desk else None, data_room=seat.room)

    def _person(self, who: Entity, box: Box, days: Sequence[str], desk: str, about: str, alone: bool) -> str:
        fill, ink = self.paints[group_of(who)]
        marks = [mark for mark, ids in self.marks.items() if who.id in ids]
        when = "" if self.day or len(days) == len(WEEKDAYS) else " ".join(day[:2] for day in days)
        name, middle, across = row_name(who), box.left + box.width / 2, box.width - 3
        is_found = self.found is not None and who.id in self.found
        edge = self.colours.found if is_found else self.colours.ink if {*marks} - {_PINNED} else None
        parts = [
            svg.title(self._told(who, about, days if when else (), marks)),
            svg.rect(box, rx=3, fill=fill, stroke=edge, stroke_width=2),
        ]
        if alone:
            parts.append(svg.text(desk, box.left + 3, box.top + 9, _SMALL_SIZE, across - 3, opacity=0.8))
            box = box._replace(top=box.top + 9, height=box.height - 11)
        lines = [(line, _NAME_SIZE) for line in (_in_two(name) if alone else [_brief(name)])]
        if when:
            lines.append((when, _SMALL_SIZE + 1))
        squeeze, y = min(1.0, box.height / sum(1.08 * size for _, size in lines)), box.top + box.height / 2
        y -= squeeze * sum(1.08 * size for _, size in lines) / 2
        for line, size in lines:
            y += 1.08 * size * squeeze
            parts.append(svg.text(line, middle, y - 2, size * squeeze, across, text_anchor="middle"))
        corner = box.top - 5 if alone else box.bottom - 5
        parts += [_mark(mark, box.right - 4 - 11 * n, corner) for n, mark in enumerate(marks)]
        faded = 0.35 if self.found is not None and not is_found else None
        return svg.tag(
            "g", *parts, class_="person", data_person=who.id, data_team=group_of(who), fill=ink, opacity=faded
        )

    def _told(self, who: Entity, desk: str, days: Sequence[str], marks: Sequence[str]) -> str:
        moves, alone = self.planned.moves, Party((who,))
        was = desks_of(alone, moves.desks_before) or moves.before.get(who.id)
        goes = desks_of(alone, moves.desks_after) or moves.after.get(who.id)
        lines = (
            ", ".join(filter(None, (row_name(who), who.role))),
            " › ".join(dict.fromkeys(filter(None, self.problem.organisation.paths[who.id]))),
            " ".join((desk, *days)),
            *(f"Moves from {was} to {goes}" if mark == _MOVES else mark for mark in marks),
        )
        return "\n".join(filter(None, lines))

    @property
    def _free(self) -> dict[str, str]:
        return {"fill": self.colours.paper, "stroke": self.colours.muted, "stroke_dasharray": "3 2"}

    @property
    def _unusable(self) -> dict[str, str]:
        return {"fill": self.colours.rule}

    def _key(self) -> tuple[str, float]:
        """It flows like text, and is as high as it needs."""
        entries, x, y = [], 0.0, 0.0
        for heading, words, symbol, team in self._key_entries():
            indent = min(svg.length(heading, _KEY_SIZE + 1), 220) + 6 if heading else 0
            across = min(svg.length(words, _KEY_SIZE), 220)
            if x and x + indent + 17 + across > self.width:
                x, y = 0, y + _KEY_LINE
            if indent:
                entries.append(svg.text(heading, x, y + 11, _KEY_SIZE, 200, font_weight=600))
                x += indent
            label = svg.text(words, 17, 11, _KEY_SIZE, 220)
            entries.append(svg.tag("g", symbol, label, transform=f"translate({x:.0f} {y})", data_key=team))
            x += 17 + across + 10
        return "".join(entries), y + _KEY_LINE + 4

    def _key_entries(self) -> Iterator[tuple[str, str, str, str | None]]:
        """The heading before it if any, its words, its symbol, and its team."""
        square = Box(0, 0, 13, 13)
        sizes = Counter(map(group_of, self.people))
        paths = self.problem.organisation.paths
        above = {group_of(each): "".join(paths[each.id][DEPARTMENT:TEAM]) for each in self.people}
        teams = sorted(self.paints, key=lambda team: (not above[team], above[team]))
        for department, own in groupby(teams, above.get):
            for n, team in enumerate(own):
                symbol = svg.rect(square, rx=2, fill=self.paints[team][0])
                yield "" if n else department or "", f"{group_label(team)} {sizes[team]}", symbol, team
        if free := sum(map(self._is_free, self.sheet.seats)):
            yield "", f"Free {free}", svg.rect(square, rx=2, **self._free), None
        for mark, ids in self.marks.items():
            if ids:
                yield "", f"{mark} {len(ids)}", _mark(mark, 6.5, 6.5), None


def _called(room: Room) -> str:
    return " ".join(dict.fromkeys(filter(None, (room.id, room.name))))


def _mark(mark: str, x: float, y: float) -> str:
    fill, sign = _MARKS[mark]
    disc, lines = svg.tag("circle", r=5.5, fill=fill, stroke_width=0.7), svg.tag("path", d=sign, fill="none")
    return svg.tag("g", disc, lines, stroke=WHITE, stroke_width=1.3, transform=f"translate({x:.1f} {y:.1f})")


def _in_two(name: str) -> list[str]:
    """Broken at the space that leaves the shortest lines."""
    words = name.split()
    ways = ([" ".join(words[:n]), " ".join(words[n:])] for n in range(1, len(words)))
    return min(ways, key=lambda lines: max(map(len, lines)), default=[name])


def _brief(name: str) -> str:
    """'Faye A.', for a share of a desk."""
    words = name.split()
    return f"{words[0]} {words[-1][0]}." if len(words) > 1 and len(name) > 11 else name
