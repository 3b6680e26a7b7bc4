"""From a rule about many to what it asks of each."""

from collections.abc import Sequence
from dataclasses import replace

from osa.rules.catalogue import Catalogue
from osa.rules.kinds import KINDS_AND_PIN, Refers
from osa.rules.rule import Constraint


def members(catalogue: Catalogue, rule: Constraint) -> Sequence[Constraint]:
    """A constraint for each entity, room or set that the rule's subject names."""
    subjects = _subjects(catalogue, rule)
    if rule.kind == "stay" and not rule.targets:
        today = ((id, catalogue.entity[id].current_room) for id in subjects)
        return [
            replace(rule, subject=id, targets=(room,), of=rule)
            for id, room in today
            if room in catalogue.room
        ]
    return [rule] if subjects == [rule.subject] else [replace(rule, subject=id, of=rule) for id in subjects]


def check_names(catalogue: Catalogue, rule: Constraint) -> None:
    """Raise `UnknownName` if its subject or a target names nothing, or is ambiguous."""
    _subjects(catalogue, rule)
    refers = KINDS_AND_PIN[rule.kind].target
    for target in rule.targets:
        if refers in (Refers.ENTITY, Refers.ENTITIES):
            catalogue.entities_named(target)
        elif refers is Refers.ROOMS:
            catalogue.rooms_named(target)


def _subjects(catalogue: Catalogue, rule: Constraint) -> list[str]:
    refers = KINDS_AND_PIN[rule.kind].subject
    register = catalogue.entities if refers in (Refers.ENTITY, Refers.ENTITIES) else catalogue.rooms
    names = register.each(rule.subject)
    if refers in (Refers.ENTITIES, Refers.ROOMS):
        return names
    return [rule.subject] if rule.subject in register.by_id else register.in_order(register.named(*names))
