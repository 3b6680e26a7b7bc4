"""Overruling the plan: moves by hand, pins, and rooms taken out of use."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from osa.model import Plan
from osa.planning.settings import Settings
from osa.session.bench import Actions
from osa.session.proposals import Proposal, pins_for, unpinned
from osa.store import Attempt, Snapshot
from osa.wording.naming import floor_called, names, room_called
from osa.wording.words import capitalised, counted, listing


class Seating(Actions):
    def make(self, proposal: Proposal, pin: bool = True, step: str = "") -> bool:
        """`step` names it in the history, where a list of who moves would say less."""
        desks = proposal.assessment.desks or None

        def change(snapshot: Snapshot) -> Snapshot:
            settings = unpinned(snapshot.settings, proposal.places)
            if pin:
                settings = _pinned(settings, pins_for(proposal.assessment, proposal.places))
            attempt = Attempt(
                snapshot.dataset, settings, replace(proposal.assessment.found, desks=desks), by_hand=True
            )
            return replace(snapshot, settings=settings).after(attempt)

        moves = [f"{move.who} to {move.to_desk or room_called(move.destination)}" for move in proposal.going]
        return self._bench.step(step or f"Moved {listing(moves)}", change)

    def are_pinned(self, entities: Collection[str]) -> bool:
        """Whether all of them are, and to their places in the plan."""
        return self._places(entities).items() <= self._bench.settings.pins.items()

    def pin(self, entities: Collection[str]) -> bool:
        """To their places in the plan."""
        places = self._places(entities)
        return self._bench.adjust(f"Pinned {self._who(places)}", lambda s: _pinned(s, places))

    def unpin(self, entities: Collection[str]) -> bool:
        return self._bench.adjust(f"Unpinned {self._who(entities)}", lambda s: unpinned(s, entities))

    def unpin_all(self) -> bool:
        return self._bench.adjust("Unpinned everyone", lambda s: replace(s, pins={}))

    def close(self, rooms: Collection[str]) -> bool:
        return self._set_available(dict.fromkeys(rooms, False))

    def reopen(self, rooms: Collection[str]) -> bool:
        """Those that the files close stay shut, unless that is all of them."""
        listed = [id for id in rooms if self._work.stated.room[id].available]
        return self._set_available({id: id in listed or not listed for id in rooms})

    def choose_closed(self, closed: Collection[str]) -> bool:
        """These and no others."""
        return self._set_available({id: id not in closed for id in self._work.stated.room})

    def _set_available(self, wanted: Mapping[str, bool]) -> bool:
        """The settings hold only what differs from the files."""
        stated = {room.id: room.available for room in self._bench.dataset.reading.rooms}
        now = {**stated, **self._bench.settings.available}
        changed = [id for id, is_open in wanted.items() if now.get(id) != is_open]
        told = [
            f"{verb} {self._where(rooms)}"
            for verb, is_open in (("closed", False), ("reopened", True))
            if (rooms := [id for id in changed if wanted[id] == is_open])
        ]

        def change(settings: Settings) -> Settings:
            available = {**settings.available, **wanted}
            differing = {id: is_open for id, is_open in available.items() if stated.get(id) != is_open}
            return replace(settings, available=differing)

        return not told or self._bench.adjust(capitalised(" and ".join(told)), change)

    def _where(self, ids: Collection[str]) -> str:
        """'room 101', '12 rooms on floor 2'."""
        if len(ids) <= 3:
            return listing([room_called(id) for id in ids])
        wanted = set(ids)
        floors = {room.storey for room in self._bench.dataset.reading.rooms if room.id in wanted}
        floor = floor_called(floors.pop()) if len(floors) == 1 else ""
        return counted(len(ids), "room") + (f" on {floor}" if floor else "")

    def _places(self, entities: Collection[str]) -> Plan:
        return pins_for(self._work.assessment, entities)

    def _who(self, entities: Collection[str]) -> str:
        return listing(names(self._work.problem, entities), most=3)


def _pinned(settings: Settings, places: Plan) -> Settings:
    return replace(settings, pins={**settings.pins, **places})
