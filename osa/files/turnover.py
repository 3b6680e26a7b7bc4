"""Who joined, left and changed team between two lists of people."""

from dataclasses import dataclass, replace

from osa.files.dataset import Dataset
from osa.files.values import fold
from osa.model import Entity
from osa.wording.parties import row_id, row_name
from osa.wording.words import listing

_MOST_NAMED = 10


@dataclass(frozen=True)
class Turnover:
    """A row that splits is one entity here."""

    joined: tuple[Entity, ...] = ()
    left: tuple[Entity, ...] = ()
    changed_team: tuple[tuple[Entity, str], ...] = ()
    """As they are now, with the group that they had."""
    resized: tuple[tuple[Entity, float], ...] = ()
    """Rows of several people, with the number that they had."""

    def __bool__(self) -> bool:
        return bool(self.joined or self.left or self.changed_team or self.resized)

    def sentences(self) -> list[str]:
        lists = {
            "Joined": [entity.label for entity in self.joined],
            "Left": [entity.label for entity in self.left],
            "Changed team": [
                f"{e.label} ({old or 'no team'} to {e.group or 'no team'})" for e, old in self.changed_team
            ],
            "Changed in number": [f"{e.label} ({old:g} to {e.people:g})" for e, old in self.resized],
        }
        return [f"{what}: {listing(names, most=_MOST_NAMED)}." for what, names in lists.items() if names]


def turnover(old: Dataset, new: Dataset) -> Turnover:
    """Nothing unless both have people."""
    before, after = _rows(old), _rows(new)
    if not before or not after:
        return Turnover()
    stayed = [(now, before[id]) for id, now in after.items() if id in before]
    return Turnover(
        tuple(entity for id, entity in after.items() if id not in before),
        tuple(entity for id, entity in before.items() if id not in after),
        tuple((now, then.group) for now, then in stayed if _team(now) != _team(then)),
        tuple((now, then.people) for now, then in stayed if now.people != then.people),
    )


def _rows(dataset: Dataset) -> dict[str, Entity]:
    members: dict[str, list[Entity]] = {}
    for entity in dataset.reading.entities:
        members.setdefault(row_id(entity), []).append(entity)
    return {id: _whole(parts) if parts[0].part_of else parts[0] for id, parts in members.items()}


def _whole(members: list[Entity]) -> Entity:
    first, count = members[0], len(members)
    size, people = round(first.size * count, 6), round(first.people * count, 6)
    return replace(first, id=first.part_of, name=row_name(first), size=size, people=people, part_of="")


def _team(entity: Entity) -> str:
    """A row that splits is a team by itself, which is no change."""
    return fold(entity.group or entity.label)
