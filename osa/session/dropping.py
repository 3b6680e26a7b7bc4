"""What it means to drop people on a desk or a room, and what that would break."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from osa.analysis.loads import describe
from osa.analysis.outcomes import grouped
from osa.desks.layout import places
from osa.model import Desk
from osa.model.order import natural
from osa.planning.scorer import Violation
from osa.session.proposals import Proposal
from osa.session.work import Work
from osa.wording.desks import desk_text
from osa.wording.naming import names, room_called
from osa.wording.words import capitalised, counted, listing


@dataclass(frozen=True)
class Drop:
    work: Work
    people: Sequence[str]
    room: str
    desk: str | None = None

    @cached_property
    def refusal(self) -> str:
        """Why it cannot be done, if so."""
        problem, plan = self.work.problem, self.work.plan
        is_known = self.room in problem.room and self.desk in (None, *problem.desk)
        if not (is_known and self.people and all(id in plan for id in self.people)):
            return "The data has changed since these people were picked up."
        if not problem.room[self.room].available:
            return f"{capitalised(room_called(self.room))} is closed."
        if self.desk and not problem.desk[self.desk].available:
            return f"Desk {self.desk} is not in use."
        if self.desk and len(self._nearest) < len(self.people):
            return f"This floor has only {counted(len(self._nearest), 'desk')}."
        return "" if self._proposed.going else "No change."

    @property
    def proposal(self) -> Proposal | None:
        return None if self.refusal else self._proposed

    @property
    def headline(self) -> str:
        """'Ann to A3 and Bo to A1', or counts where that would be long."""
        going = sorted(self._proposed.going, key=lambda move: move.party.first.id not in self.people)
        if len(going) <= 3:
            return listing(
                [f"{move.who} to {move.to_desk or room_called(move.destination)}" for move in going]
            )
        own = [move for move in going if move.party.first.id in self.people]
        rooms = listing(list(dict.fromkeys(room_called(move.destination) for move in own)), most=3)
        others = sum(len(move.party.members) for move in going if move not in own)
        back = f", and {counted(others, 'other')} to make way" if others else ""
        return f"{counted(sum(len(move.party.members) for move in own), 'person', 'people')} to {rooms}{back}"

    @property
    def landing(self) -> list[str]:
        """The desks that those in hand would have."""
        desks = self._proposed.assessment.desks
        return [desk for id in self.people if isinstance(desk := desks.get(id), str)]

    @property
    def hard(self) -> list[str]:
        """What should not be done without a second thought."""
        proposal, work = self._proposed, self.work
        told = self._sentences(each for each in proposal.change.broken if each.hard)
        if pinned := [id for id in proposal.places if id in work.settings.pins and id not in self.people]:
            told.append(f"This moves {self._named(pinned)}, who had been pinned.")
        return [*told, *proposal.desk_faults]

    @property
    def soft(self) -> list[str]:
        proposal = self._proposed
        return [
            *(f"{load.room.id} would have {describe(proposal.problem, load)}." for load in proposal.overfull),
            *self._sentences(each for each in proposal.change.broken if not each.hard),
        ]

    @property
    def mended(self) -> list[str]:
        return self._sentences(self._proposed.change.mended)

    @cached_property
    def _proposed(self) -> Proposal:
        if self.desk:
            return Proposal.to_desks(self.work, self._in_their_order(self._nearest[: len(self.people)]))
        return Proposal(self.work, {id: self.room for id in self.people if self.work.plan[id] != self.room})

    def _in_their_order(self, desks: Sequence[str]) -> dict[str, str]:
        """Team by team, and as they sit now, so that neighbours stay neighbours."""
        paths, now = self.work.problem.organisation.paths, self.work.assessment.desks
        people = sorted(self.people, key=lambda id: (paths[id], natural(desk_text(now.get(id)))))
        return dict(zip(people, sorted(desks, key=natural), strict=True))

    @cached_property
    def _nearest(self) -> list[str]:
        """The floor's desks in the order in which a block takes them, from the one that it is dropped on.

        It fills a room at a time, and private offices last. Desks like that one come first: free ones, or
        those of the team that sits there.
        """
        problem = self.work.problem
        target = problem.desk[self.desk or ""]
        teams = {
            desk: problem.entity[id].group
            for id, sitting in self.work.assessment.desks.items()
            for desk in problem.entity[id].desk_by_day(sitting).values()
            if id not in self.people
        }

        def is_unlike(desk: Desk) -> bool:
            return teams.get(desk.id) != teams.get(target.id)

        def rank(desks: Sequence[Desk]) -> tuple[bool, bool, int]:
            return target not in desks, len(desks) == 1, sum(map(is_unlike, desks)) - len(desks)

        def outwards(desks: Sequence[Desk]) -> list[Desk]:
            spots = places(desks)
            start = spots[(target if target in desks else min(desks, key=is_unlike)).id]
            return sorted(desks, key=lambda d: (d != target, is_unlike(d), math.dist(spots[d.id], start)))

        floor = problem.floors[problem.room[target.room].storey]
        rooms = [
            problem.desks_in[room.id] for room in floor if room.available and room.id in problem.desks_in
        ]
        return [desk.id for desks in sorted(rooms, key=rank) for desk in outwards(desks) if desk.available]

    def _sentences(self, violations: Iterable[Violation]) -> list[str]:
        return [group.text for group in grouped(self._proposed.problem, [v.constraint for v in violations])]

    def _named(self, ids: Iterable[str]) -> str:
        return listing(names(self.work.problem, ids), most=3)
