"""The rules about teams, and the weights, that each aim calls for.

Under `least-moves` a rule either holds today, and may then weigh much, or is so light that all such rules
together cannot pay for one move. So nobody moves unasked, and yet a move is cheap beside what is asked.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

import numpy as np

from osa.files.guessing.advice import Advice, Office, round_weight
from osa.files.guessing.private_offices import OFFICE_KEYS, private_offices
from osa.model import WEEKDAYS, Entity, Floor, Room
from osa.rules.aim import Aim
from osa.rules.catalogue import NEWCOMERS, SETTLED_TEAM
from osa.rules.kinds import OVERUSE, UNDERUSE, default_weights
from osa.rules.rule import Constraint, Mode
from osa.rules.selectors import EVERYONE, spelt
from osa.wording.words import counted

TOGETHER, OWN_ROOMS = "keep_together", "own_rooms"
_WHOLE, _NEWCOMERS, _ZONES, _LEVEL, _FORGET = "stay_whole", "newcomers", "few_zones", "level", "forget_today"
FOLLOWING = (_WHOLE, _NEWCOMERS, _ZONES, f"{_LEVEL} 1", *OFFICE_KEYS)
"""The keys of what an aim takes up by itself once the data calls for it, as when joiners are first listed."""

_MOVE = 3.0
"""Under `least-moves`. A rule at its usual weight pays for someone's move, and for that of whom they oust."""
_SLIGHT = 0.5
"""The most that one light rule may gain by a move."""
_FIRM = 20.0
_OFFICE = 4
"""A room for no more than so many is no zone, however small the teams."""
_FLOORS_SAMPLED = 200
"""The rooms of a floor from which its distances are judged."""


def advice(office: Office, aim: Aim) -> Iterator[Advice]:
    if aim is Aim.AFRESH and office.today:
        yield Advice(
            _FORGET, "Let today's places count for nothing.", [Constraint("stay", EVERYONE, (), Mode.OFF)]
        )
    if office.teams:
        is_sparing = aim is Aim.LEAST_MOVES and bool(office.today)
        yield from _sparing(office) if is_sparing else _uniting(office)
        yield from _levels(office, _SLIGHT / 5 if is_sparing else 1.0)
    yield from private_offices(office, aim)


def weights(office: Office, aim: Aim) -> dict[str, float]:
    """By kind, for the rules that columns yield."""
    if aim is Aim.AFRESH or not office.today:
        return {}
    is_sparing = aim is Aim.LEAST_MOVES
    found = {"stay": _MOVE + math.ceil(_relief(office))} if is_sparing else {}
    if pull := _pull_of_heads(office):
        most = _SLIGHT if is_sparing else default_weights()["stay"] - 1
        found["group_by"] = round_weight(most / pull)
    return found


def _each_team(office: Office) -> str:
    return f"each of the {len(office.teams):,} teams" if len(office.teams) > 1 else "the team"


def together(office: Office) -> Advice:
    return Advice(
        TOGETHER, f"Keep {_each_team(office)} together on one floor.", [Constraint(TOGETHER, "each group")]
    )


def own_rooms() -> Advice:
    return Advice(OWN_ROOMS, "Give each team rooms of its own.", [Constraint(OWN_ROOMS, "each group")])


def _uniting(office: Office) -> Iterator[Advice]:
    yield together(office)
    if not _has_zones(office):
        yield own_rooms()
    elif step := _zone_to_zone(office):
        yield _few_zones("each group", step, round_weight(8 / step))


def _sparing(office: Office) -> Iterator[Advice]:
    floors = {
        team: {office.today[id].storey for id in ids if id in office.today}
        for team, ids in office.teams.items()
    }
    whole = [team for team in floors if len(floors[team]) == 1]
    split = [team for team in floors if len(floors[team]) > 1]
    settled = spelt([f"each {SETTLED_TEAM}"], [f"group: {team}" for team in split])
    if whole:
        sentence = f"Split no team that is on one floor today: {len(whole):,} of {len(floors):,}."
        yield Advice(_WHOLE, sentence, [Constraint(TOGETHER, settled, weight=_FIRM)])
    sentence = "Put whoever is new, or moves anyway, on their team's floor."
    yield Advice(TOGETHER, sentence, [Constraint(TOGETHER, "each group", weight=_SLIGHT / 2)])
    joining = Counter(e.group for e in office.entities if e.group and not e.current_room)
    if joining:
        sentence = f"Seat the {counted(joining.total(), 'newcomer')} with their teams, where there is room."
        weight = round_weight(min(_SLIGHT, 2 * _SLIGHT / max(joining.values())))
        yield Advice(_NEWCOMERS, sentence, [Constraint("with_team", NEWCOMERS, weight=weight)])
    if whole and _has_zones(office) and (step := _zone_to_zone(office)):
        excess = max(_spread(office, office.teams[team]) for team in whole) - step / 2
        yield _few_zones(settled, step, round_weight(_SLIGHT / max(excess, step / 4)))


def _few_zones(teams: str, step: float, weight: float) -> Advice:
    """A team that fills two neighbouring zones just meets the limit."""
    rule = Constraint("within", teams, weight=weight, limit=math.ceil(step / 2))
    return Advice(_ZONES, "Keep each team in few zones, close together.", [rule])


def _levels(office: Office, weight: float) -> Iterator[Advice]:
    """The level just above the teams is advised, and those above it are offered."""
    entities = office.catalogue.entities
    for height, level in enumerate(reversed(office.levels[:-1]), start=1):
        if (header := entities.header(level)) and len(entities.values(header)) > 1:
            rule = Constraint(TOGETHER, f"each {header}", weight=weight)
            sentence = f"Keep each {header} together too, where that costs little."
            yield Advice(f"{_LEVEL} {height}", sentence, [rule], advised=height == 1)


def _has_zones(office: Office) -> bool:
    """Whether most shared rooms are larger than the usual team, and hold most desks."""
    entity = office.catalogue.entity
    team = median(sum(entity[id].people for id in ids) for ids in office.teams.values())
    sizes = list(map(office.holds, office.workplaces))
    shared, larger = ([size for size in sizes if size > least] for least in (1, max(team, _OFFICE)))
    return 2 * len(larger) > len(shared) and 2 * sum(larger) > sum(sizes)


def _zone_to_zone(office: Office) -> float:
    """The usual metres from a shared room to the next on its floor. 0 where no floor has two."""
    floors: defaultdict[Floor, list[int]] = defaultdict(list)
    for room in office.workplaces:
        if office.holds(room) >= 2:
            floors[room.storey].append(office.metres.number[room.id])
    steps: list[float] = []
    for rooms in (np.array(numbers[:_FLOORS_SAMPLED]) for numbers in floors.values() if numbers[1:]):
        steps += np.sort(office.metres.between(rooms, rooms))[:, 1].tolist()
    return median(steps or [0.0])


def _spread(office: Office, team: Sequence[str]) -> float:
    """The mean distance between its members today."""
    rooms = office.rooms_today(team)
    return office.metres.total(rooms, rooms) / max(1, rooms.total() * (rooms.total() - 1))


def _pull_of_heads(office: Office) -> int:
    """The most wishes to be near a head that one move could grant. 0 where nobody has a head."""
    led = [e for e in office.entities if e.head in office.catalogue.entity and e.head != e.id]
    apart = Counter(id for e in led if not _are_near(office.today, e.id, e.head) for id in (e.id, e.head))
    return max(apart.values(), default=1) if led else 0


def _are_near(today: Mapping[str, Room], one: str, other: str) -> bool:
    if one not in today or other not in today:
        return False
    here, there = today[one], today[other]
    return here is there or (there.id in here.nearby if here.nearby else here.storey == there.storey)


def _relief(office: Office) -> float:
    """The most that one move could save by easing a room that is too small for those in it today."""
    inside: defaultdict[str, list[Entity]] = defaultdict(list)
    for id, room in office.today.items():
        inside[room.id].append(office.catalogue.entity[id])
    eased = 0.0
    for room in office.open_rooms:
        if occupants := inside.get(room.id):
            used = max(sum(e.size for e in occupants if e.is_in(day)) for day in WEEKDAYS)
            # Too many for its seats, some must leave whatever a move costs.
            if not room.seats or sum(e.people for e in occupants) <= room.seats:
                eased = max(eased, min(round(used - room.area, 3), max(e.size for e in occupants)))
    return eased * (default_weights()[OVERUSE] + default_weights()[UNDERUSE])
