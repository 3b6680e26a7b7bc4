"""What was decided about the tables as a whole. What was decided about one of them is in its `Layout`.

Each answer is kept under the facts that it rests on. The same facts get the same answer for ever, and
only facts that are new are put to a guesser.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, Protocol, Self, TypeVar

from osa.files.building.directory import Directory
from osa.files.drawings import Drawing
from osa.files.drawings.drawn_desks import DrawnDesk, pack_desks, unpack_desks
from osa.files.drawings.fits import Fit, pack_fit, unpack_fit
from osa.files.packing import fingerprint
from osa.files.vocabulary import says_office
from osa.model import Room
from osa.model.adjacency import Adjacency

T = TypeVar("T")


class RoomIds(StrEnum):
    """What a room's id is made of, from the shortest to the fullest."""

    NUMBER = "number"
    WITH_BUILDING = "building/number"
    WITH_FLOOR = "building/floor/number"


class Address(NamedTuple):
    building: str
    floor: str
    number: str

    def ids(self) -> tuple[str, str, str]:
        """In the order of `RoomIds`."""
        return self.number, path(self.building, self.number), path(*self)


def path(*parts: str) -> str:
    return "/".join(filter(None, parts))


class Use(StrEnum):
    """What a room's type or name says about working there."""

    WORKPLACE = "workplace"
    NO_WORKPLACE = "no workplace"
    ALLOWED = "allowed"
    """No workplace by its words, but used as one."""
    UNTOLD = "untold"


class Guesser(Protocol):
    """The questions that building cannot settle by itself."""

    def room_ids(self, addresses: Sequence[Address]) -> RoomIds: ...

    def plans_by_desks(self, has_areas: bool, has_sizes: bool) -> bool:
        """Asked only where rooms have seats."""

    def use(self, said: str) -> Use: ...

    def is_ancillary(self, said: str) -> bool:
        """Whether these words mention a corridor, a store or the like."""

    def means_current_room(self, header: str) -> bool:
        """Asked only of a column that names none of the rooms."""

    def head(self, said: str, people: Directory) -> Sequence[str]:
        """Whom a cell may mean that holds nobody's id or name."""

    def adjacency(self, rooms: Sequence[Room]) -> Adjacency:
        """Asked only where no room is drawn."""

    def fit(self, drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str]) -> Fit: ...

    def desks(self, drawings: Sequence[Drawing], rooms: Sequence[Room]) -> Sequence[DrawnDesk]: ...


@dataclass(frozen=True)
class Decisions:
    """The answers to a guesser's questions. Their keys are stored, so a key's form can never change."""

    room_ids: dict[str, RoomIds] = field(default_factory=dict)
    by_desks: dict[str, bool] = field(default_factory=dict)
    uses: dict[str, Use] = field(default_factory=dict)
    ancillary: dict[str, bool] = field(default_factory=dict)
    current_room: dict[str, bool] = field(default_factory=dict)
    heads: dict[str, tuple[str, ...]] = field(default_factory=dict)
    people: list[str] = field(default_factory=list)
    """A fingerprint of each of those among whom the heads were sought."""
    adjacency: dict[str, Adjacency] = field(default_factory=dict)
    fits: dict[str, str] = field(default_factory=dict)
    """Packed."""
    joins: dict[str, str] = field(default_factory=dict)
    offices: dict[str, bool] = field(default_factory=dict)
    drawn_desks: dict[str, str] = field(default_factory=dict)
    """Packed."""

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        def answers(question: str, read: Callable[[Any], T]) -> dict[str, T]:
            return {facts: read(answer) for facts, answer in stored[question].items()}

        for content in stored["fits"].values():
            unpack_fit(content)  # So that damage shows now.
        for content in stored.get("drawn_desks", {}).values():
            unpack_desks(content)
        return cls(
            answers("room_ids", RoomIds),
            answers("by_desks", bool),
            answers("uses", Use),
            answers("ancillary", bool),
            answers("current_room", bool),
            answers("heads", lambda ids: tuple(map(str, ids))),
            list(map(str, stored["people"])),
            answers("adjacency", Adjacency),
            answers("fits", str),
            joins=answers("joins", str) if "joins" in stored else {},
            offices=answers("offices", bool) if "offices" in stored else {},
            drawn_desks=answers("drawn_desks", str) if "drawn_desks" in stored else {},
        )


class Judge:
    """Answers from what is stored, or else by guessing. `made` holds the answers that are still of use."""

    def __init__(self, stored: Decisions, guesser: Guesser) -> None:
        self._stored, self._guesser = stored, guesser
        # What a type of room is for holds even while no room of that type is planned with.
        self.made = Decisions(uses=dict(stored.uses))
        self._known: set[str] | None = None
        self._newcomers: set[str] = set()

    def room_ids(self, addresses: Sequence[Address]) -> RoomIds:
        facts = fingerprint(sorted(addresses))
        return self._answer(lambda d: d.room_ids, facts, lambda: self._guesser.room_ids(addresses))

    def plans_by_desks(self, has_areas: bool, has_sizes: bool) -> bool:
        facts = f"{'areas' if has_areas else 'no areas'}, {'sizes' if has_sizes else 'no sizes'}"
        return self._answer(
            lambda d: d.by_desks, facts, lambda: self._guesser.plans_by_desks(has_areas, has_sizes)
        )

    def use(self, said: str) -> Use:
        return self._answer(lambda d: d.uses, said, lambda: self._guesser.use(said))

    def is_ancillary(self, said: str) -> bool:
        return self._answer(lambda d: d.ancillary, said, lambda: self._guesser.is_ancillary(said))

    def is_office(self, desk_type: str) -> bool:
        return self._answer(lambda d: d.offices, desk_type, lambda: says_office(desk_type))

    def means_current_room(self, header: str) -> bool:
        return self._answer(
            lambda d: d.current_room, header, lambda: self._guesser.means_current_room(header)
        )

    def head(self, said: str, people: Directory) -> tuple[str, ...]:
        """An answer stands until someone that it names has changed, or a newcomer fits."""
        if said not in self.made.heads:
            known, stored = self._known_among(people), self._stored.heads.get(said)
            if stored is None or not known.issuperset(stored):
                stored = tuple(self._guesser.head(said, people))
            elif self._newcomers and self._newcomers.intersection(guess := self._guesser.head(said, people)):
                stored = tuple(guess)
            self.made.heads[said] = stored
        return self.made.heads[said]

    def join(self, matches: Mapping[str, int]) -> str:
        """The key that joins a list to the people who are known, given how many rows each would match."""
        facts = ", ".join(f"{count} by {key}" for key, count in matches.items())
        # The keys come surest first. A name that matches a row or two more than an id may match namesakes.
        most = max(matches.values())
        best = (key for key, count in matches.items() if count >= min(most, max(1, 0.9 * most - 1)))
        return self._answer(lambda d: d.joins, facts, lambda: next(best))

    def adjacency(self, rooms: Sequence[Room]) -> Adjacency:
        placed = sum(room.x is not None and room.y is not None for room in rooms)
        facts = f"{placed} of {len(rooms)} placed"
        return self._answer(lambda d: d.adjacency, facts, lambda: self._guesser.adjacency(rooms))

    def fit(self, drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str]) -> Fit:
        listed = sorted((r.id, r.building, r.floor, r.name, r.type, f"{r.area:.6g}") for r in rooms)
        facts = fingerprint([[drawing.facts() for drawing in drawings], listed, sorted(unplanned)])
        return unpack_fit(
            self._answer(
                lambda d: d.fits, facts, lambda: pack_fit(self._guesser.fit(drawings, rooms, unplanned))
            )
        )

    def desks(self, drawings: Sequence[Drawing], rooms: Sequence[Room]) -> tuple[DrawnDesk, ...]:
        def find() -> str:
            return pack_desks(self._guesser.desks(drawings, rooms))

        listed = sorted((r.id, r.building, r.floor, r.name, r.type, f"{r.area:.6g}") for r in rooms)
        facts = fingerprint([[drawing.facts() for drawing in drawings], listed])
        return unpack_desks(self._answer(lambda d: d.drawn_desks, facts, find))

    def _answer(self, question: Callable[[Decisions], dict[str, T]], facts: str, guess: Callable[[], T]) -> T:
        made, stored = question(self.made), question(self._stored)
        if facts not in made:
            made[facts] = stored[facts] if facts in stored else guess()
        return made[facts]

    def _known_among(self, people: Directory) -> set[str]:
        """The ids of those who have the names that they had when the stored heads were sought."""
        if self._known is None:
            now = {id: fingerprint(names) for id, names in people.names().items()}
            before = set(self._stored.people)
            self._known = {id for id, mark in now.items() if mark in before}
            self._newcomers = now.keys() - self._known
            self.made.people.extend(now.values())
        return self._known
