"""From a rule about many to what it asks of each, and from columns to the rules that they yield."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from osa.model import Entity, Room
from osa.rules.catalogue import Catalogue, Rooms
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS, kind_of
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint, Origin, with_twins_numbered
from osa.rules.shapes import Shape


class Member(NamedTuple):
    """What a rule asks of one entity, room or team: in the planner's terms, and in the solver's."""

    constraint: Constraint
    shape: Shape


def members(catalogue: Catalogue, rule: Constraint) -> Sequence[Constraint]:
    """A constraint for each entity, room or set that the rule's subject names."""
    kind, subjects = kind_of(rule.kind), _subjects(catalogue, rule)
    if kind.counts_moves and not rule.targets:
        today = ((id, catalogue.entity[id].current_room) for id in subjects)
        return [
            replace(rule, subject=id, targets=(room,), of=rule)
            for id, room in today
            if room in catalogue.room
        ]
    if subjects == [rule.subject]:
        return [rule]
    # Another rule may ask the same of a member at another limit, so the limit is part of its id.
    twin = rule.twin or int(kind.has_limit)
    return [replace(rule, subject=id, of=rule, twin=twin) for id in subjects]


def with_yielded(
    rooms: Sequence[Room], entities: Sequence[Entity], listed: Sequence[Constraint] = ()
) -> tuple[Constraint, ...]:
    """The listed rules, then those that columns yield. A listed rule that asks the same takes their place."""
    yielded = [*_yielded(entities, Refers.ENTITY), *_yielded(rooms, Refers.ROOM)]
    catalogue, kinds = Catalogue(rooms, entities), {rule.kind for rule in yielded}
    asked = {member.key for rule in listed if rule.kind in kinds for member in members(catalogue, rule)}
    return with_twins_numbered([*listed, *(rule for rule in yielded if rule.key not in asked)])


def check_names(catalogue: Catalogue, rule: Constraint) -> None:
    """Raise `UnknownName` if its subject or a target names nothing, or is ambiguous."""
    _subjects(catalogue, rule)
    refers = kind_of(rule.kind).target
    for target in rule.targets:
        if refers.is_entities:
            catalogue.entities_named(target)
        elif refers.is_rooms:
            catalogue.rooms_named(target)


def check_is_no_desk(rooms: Rooms, subject: str) -> None:
    """A rule about rooms would take a desk for its whole room."""
    if desks := rooms.desks_named(subject):
        advice = "To leave a desk empty, mark it as not available in the list of desks"
        raise UnknownName(f"desk {desks[0]}, but its kind is about whole rooms. {advice}")


def _yielded(items: Sequence[Room] | Sequence[Entity], subject: Refers) -> Iterator[Constraint]:
    sources = {kind.name: kind.source for kind in KINDS.values() if kind.source and kind.subject is subject}
    for item in items:
        for kind, source in sources.items():
            if (targets := source.targets(item)) is not None:
                yield Constraint(kind, item.id, targets, source.mode, origin=Origin.COLUMN)


def _subjects(catalogue: Catalogue, rule: Constraint) -> list[str]:
    refers = kind_of(rule.kind).subject
    register = catalogue.entities if refers.is_entities else catalogue.rooms
    if rule.subject in register.by_id:
        return [rule.subject]
    if refers.is_rooms:
        check_is_no_desk(catalogue.rooms, rule.subject)
    names = register.each(rule.subject)
    if refers in (Refers.ENTITIES, Refers.ROOMS):
        return names
    return register.in_order(register.named(*names))
