"""Who joined, left and changed team between two lists of people, and who is the same under another name."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from osa.files.dataset import Dataset
from osa.files.newer.identity import BY_NUMBER, Card, entity_card, matched, room_card
from osa.files.values import fold
from osa.model import Entity, Room
from osa.wording.parties import row_id, row_name
from osa.wording.words import listing

_MOST_NAMED = 10

Item = TypeVar("Item", Entity, Room)


class Pair(NamedTuple, Generic[Item]):
    old: Item
    new: Item
    how: str
    """Why they are taken for the same. Blank where nothing that names it has changed."""


@dataclass(frozen=True)
class Turnover:
    """A row that splits is one entity here."""

    joined: tuple[Entity, ...] = ()
    left: tuple[Entity, ...] = ()
    changed_team: tuple[tuple[Entity, str], ...] = ()
    """As they are now, with the group that they had."""
    resized: tuple[tuple[Entity, float], ...] = ()
    """Rows of several people, with the number that they had."""
    stayed: tuple[Pair[Entity], ...] = ()
    rooms: tuple[Pair[Room], ...] = ()
    """Those that are in both."""

    @property
    def displaced(self) -> dict[str, str]:
        """Leavers whose id is now someone else's, each with a name that is nobody's."""
        ids = {entity.id for entity in (*self.joined, *(pair.new for pair in self.stayed))}
        return {
            entity.id: f"{entity.label} (formerly {entity.id})" for entity in self.left if entity.id in ids
        }

    def inexact(self) -> Iterator[tuple[str, str, str]]:
        """Each match that was not exact, as it was called, as it is, and why. The least sure come first."""
        people = ((called(old), called(new), how) for old, new, how in self.stayed if how)
        rooms = ((f"Room {old.id}", new.id, how) for old, new, how in self.rooms if old.id != new.id)
        return iter(sorted((*people, *rooms), key=lambda match: match[2] == BY_NUMBER))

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
        said = [f"{what}: {listing(names, most=_MOST_NAMED)}." for what, names in lists.items() if names]
        matches: dict[str, list[str]] = {}
        for was, now, how in self.inexact():
            matches.setdefault(how, []).append(was if was == now else f"{was} is now {now}")
        for how, pairs in matches.items():
            # Where there are many, the key has changed, and one shows how.
            many = f"{pairs[0]}, and so on for {len(pairs):,} in all"
            named = many if len(pairs) > _MOST_NAMED else listing(pairs, most=_MOST_NAMED)
            said.append(f"Recognised by {how}: {named}.")
        return said


def turnover(old: Dataset, new: Dataset) -> Turnover:
    """Nothing of people unless both have some."""
    before, after = _rows(old), _rows(new)
    rooms = _pairs(old.reading.rooms, new.reading.rooms, room_card)
    if not before or not after:
        return Turnover(rooms=rooms)
    stayed = _pairs(before, after, entity_card)
    old_ids, new_ids = {pair.old.id for pair in stayed}, {pair.new.id for pair in stayed}
    return Turnover(
        tuple(entity for entity in after if entity.id not in new_ids),
        tuple(entity for entity in before if entity.id not in old_ids),
        tuple((now, then.group) for then, now, _ in stayed if _team(now, now) != _team(then, now)),
        tuple((now, then.people) for then, now, _ in stayed if now.people != then.people),
        stayed,
        rooms,
    )


def called(entity: Entity) -> str:
    return entity.id if entity.label == entity.id else f"{entity.label} ({entity.id})"


def _pairs(
    before: Sequence[Item], after: Sequence[Item], card: Callable[[Item], Card]
) -> tuple[Pair[Item], ...]:
    matches = matched(list(map(card, before)), list(map(card, after)))
    return tuple(Pair(before[old], after[new], how) for old, new, how in matches)


def _rows(dataset: Dataset) -> list[Entity]:
    members: dict[str, list[Entity]] = {}
    for entity in dataset.reading.entities:
        members.setdefault(row_id(entity), []).append(entity)
    return [_whole(parts) if parts[0].part_of else parts[0] for parts in members.values()]


def _whole(members: list[Entity]) -> Entity:
    first, count = members[0], len(members)
    size, people = round(first.size * count, 6), round(first.people * count, 6)
    return replace(first, id=first.part_of, name=row_name(first), size=size, people=people, part_of="")


def _team(entity: Entity, now: Entity) -> str:
    """A row that splits is a team by itself, which is no change, and nor is a new name for the row."""
    return fold(entity.group if entity.group not in ("", entity.label) else now.label)
