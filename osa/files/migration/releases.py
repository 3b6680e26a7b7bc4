"""The answers that releases 1 and 2 gave to what building asks."""

from collections.abc import Collection, Sequence

from osa.files.building.decisions import Address, RoomIds, Use
from osa.files.building.directory import Directory
from osa.files.drawings import Drawing
from osa.files.drawings.drawn_desks import DrawnDesk
from osa.files.drawings.fits import Fit
from osa.files.migration.names import mentioned
from osa.files.migration.words import is_for_work, is_not_for_people, says_no_workplace
from osa.files.vocabulary import header_keys
from osa.model import Room
from osa.model.adjacency import Adjacency

_CURRENT_ROOM = frozenset((
    "currentroom", "currentroomnumber", "currentroomid", "currentoffice", "currentlocation", "currentspace",
    "existingroom", "presentroom", "roomtoday", "roomnow", "fromroom", "assignedroom", "aktuellerraum",
))  # fmt: skip


class Release2:
    def room_ids(self, addresses: Sequence[Address]) -> RoomIds:
        """The shortest that tell all the rooms apart."""
        rooms = [address.ids() for address in set(addresses) if address.number]
        distinct = [len(set(ids)) for ids in zip(*rooms, strict=True)] or [0]
        # With no buildings, a number or two on a second floor is a slip, not a way of numbering.
        has_buildings = any(number != in_building for number, in_building, _ in rooms)
        is_slip = not has_buildings and len(rooms) - distinct[0] < max(2, len(rooms) / 5)
        return RoomIds.NUMBER if is_slip else list(RoomIds)[distinct.index(distinct[-1])]

    def plans_by_desks(self, has_areas: bool, has_sizes: bool) -> bool:
        return not (has_areas and has_sizes)

    def use(self, said: str) -> Use:
        if says_no_workplace(said):
            return Use.NO_WORKPLACE
        return Use.WORKPLACE if is_for_work(said) else Use.UNTOLD

    def is_ancillary(self, said: str) -> bool:
        return is_not_for_people(said)

    def means_current_room(self, header: str) -> bool:
        return not _CURRENT_ROOM.isdisjoint(header_keys(header))

    def head(self, said: str, people: Directory) -> Sequence[str]:
        return mentioned(said, people)

    def adjacency(self, rooms: Sequence[Room]) -> Adjacency:
        placed = sum(room.x is not None and room.y is not None for room in rooms)
        return Adjacency.POSITIONS if placed > len(rooms) / 2 else Adjacency.NUMBERS

    def fit(self, drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str]) -> Fit:
        """Release 2 took each label as it stood. tests/compatibility/release_2 holds the finders to it.

        Before changing one, move its old form into this package, and name it here: `Finders(scale=...)`.
        """
        from osa.files.drawings.finding.fits import Finders, find_fit  # Slow to import.
        from osa.files.drawings.finding.views import views_of

        return find_fit(drawings, rooms, unplanned, Finders(views=views_of))

    def desks(self, drawings: Sequence[Drawing], rooms: Sequence[Room]) -> Sequence[DrawnDesk]:
        """Neither release looked for any."""
        return ()


class Release1(Release2):
    """It never planned by desks, closed no room for its type, and knew a manager only by id or name."""

    def plans_by_desks(self, has_areas: bool, has_sizes: bool) -> bool:
        return False

    def use(self, said: str) -> Use:
        use = super().use(said)
        return Use.ALLOWED if use is Use.NO_WORKPLACE else use

    def head(self, said: str, people: Directory) -> Sequence[str]:
        return ()
