"""A desk for everyone in the room that the plan gives them."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from osa.desks.blocks import Whereabouts, in_blocks
from osa.desks.layout import are_placed, places
from osa.desks.sitters import Lineage, Sitter, busiest, days_of, desks_needed, lineages
from osa.desks.week import fit, seat_by_day
from osa.desks.wishes import Wish, wishes
from osa.model import DeskPlan, Entity, Floor, Plan, Sitting
from osa.model.order import natural
from osa.planning.problem import Problem
from osa.rules.kinds import kind_of
from osa.rules.rule import Mode


def choose_desks(problem: Problem, plan: Plan, kept: DeskPlan | None = None) -> DeskPlan:
    """Anyone for whom no desk is left is absent. Where two in `kept` are at one desk, the first stays.

    A room that `kept` seats soundly is left as it is, even against a rule: like the rooms of a plan, its
    desks change by solving, and until then `desk_faults` tells what they break.
    """
    kept = kept or {}
    inside: dict[str, list[Entity]] = {room: [] for room in problem.desks_in}
    for id in dict.fromkeys((*kept, *problem.entity)):
        if plan.get(id) in inside and id in problem.entity:
            inside[plan[id]].append(problem.entity[id])

    chosen: dict[str, Sitting] = {}
    unsettled = []
    for room, entities in inside.items():
        if _is_settled(problem, room, entities, kept):
            chosen |= {entity.id: kept[entity.id] for entity in entities if entity.id in kept}
        else:
            unsettled.append(room)
    if unsettled:
        chooser = _Chooser(problem, plan, kept)
        # Those who stay put are seated first, for the others to sit near.
        for room in sorted(
            unsettled, key=lambda room: sum(plan[e.id] != e.current_room for e in inside[room])
        ):
            chosen |= chooser.seat(room, inside[room])
    return {id: chosen[id] for id in plan if id in chosen}


def _is_settled(problem: Problem, room: str, entities: Sequence[Entity], kept: DeskPlan) -> bool:
    desks, pins = _usable(problem, room), problem.pinned_desks
    slots: list[tuple[str, str]] = []
    for entity in entities:
        if entity.id not in kept and not entity.people:
            continue
        by_day = _home(entity, kept.get(entity.id), desks)
        if not by_day or (pins.get(entity.id) in desks and pins[entity.id] != kept[entity.id]):
            return False
        slots += by_day.items()
    # With nothing kept, a machine that is alone in its room has yet to be given its desk.
    return len(set(slots)) == len(slots) and bool(kept or not entities)


def _usable(problem: Problem, room: str) -> set[str]:
    return {desk.id for desk in problem.desks_in[room] if desk.available}


def _home(entity: Entity, sitting: Sitting | None, desks: Collection[str]) -> Mapping[str, str] | None:
    """Their desk by day, if it is one of these on just the days that they are in."""
    by_day = entity.desk_by_day(sitting) if sitting else {}
    return by_day if by_day.keys() == days_of(entity) and all(d in desks for d in by_day.values()) else None


def _footloose(problem: Problem) -> set[str]:
    """Those whose rule to stay is switched off: today's desk then counts no more than today's room."""
    rules = [rule for rule in problem.constraints if kind_of(rule.kind).counts_moves]
    off = {member.subject for rule in rules if rule.mode == Mode.OFF for member in problem.members(rule)}
    return off - {each.subject for rule in rules if rule.mode != Mode.OFF for each in problem.members(rule)}


class _Chooser:
    def __init__(self, problem: Problem, plan: Plan, kept: DeskPlan) -> None:
        self.problem, self.kept = problem, kept
        self.wishes: Mapping[str, list[Wish]] = wishes(problem, plan)
        self.lineages: Mapping[str, Lineage] = lineages(problem)
        self.footloose = _footloose(problem)
        self.floors: defaultdict[Floor, Whereabouts] = defaultdict(Whereabouts)

    def seat(self, room: str, entities: Sequence[Entity]) -> DeskPlan:
        listed, usable = self.problem.desks_in[room], _usable(self.problem, room)
        sitters = self._sitters(entities, usable)
        # Benches that are made up for one room say nothing of how far another is.
        around = self.floors[self.problem.room[room].storey] if are_placed(listed) else Whereabouts()
        week = in_blocks(fit(sorted(sorted(usable), key=natural), sitters), places(listed), around)
        for sitter in sorted(week.waiting(sitters), key=lambda sitter: sitter.is_extra):
            seat_by_day(week, sitter)
        return {sitter.id: _sitting(by_day) for sitter, by_day in week.seated.items() if not sitter.is_extra}

    def _sitters(self, entities: Sequence[Entity], desks: Collection[str]) -> list[Sitter]:
        """A machine takes no desk, but has one that is named for it while the room has any spare."""
        people, machines = [], []
        for entity in entities:
            sitter = Sitter(
                entity.id,
                days_of(entity),
                self.lineages[entity.id],
                self.wishes.get(entity.id, ()),
                _home(entity, self.kept.get(entity.id), desks),
                None if entity.id in self.footloose else _home(entity, entity.current_desk, desks),
            )
            if entity.people:
                extra = Sitter(entity.id, sitter.days, sitter.lineage, is_extra=True)
                people += [
                    sitter,
                    *(replace(extra) for _ in range(min(desks_needed(entity) - 1, len(desks)))),
                ]
            elif sitter.homes or sitter.wishes:
                machines.append(sitter)
        return people + machines[: max(0, len(desks) - busiest(people))]


def _sitting(by_day: Mapping[str, str]) -> Sitting:
    desks = set(by_day.values())
    return desks.pop() if len(desks) == 1 else by_day
