"""Today's answers to what building asks. Stored work keeps the answers that it got, so these may change."""

from collections.abc import Collection, Sequence

from osa.files.building.decisions import Address, RoomIds, Use
from osa.files.building.directory import Directory
from osa.files.drawings import Drawing
from osa.files.drawings.drawn_desks import DrawnDesk
from osa.files.drawings.fits import Fit
from osa.files.guessing.names import mentioned
from osa.files.guessing.phrases import is_not_for_people
from osa.files.guessing.uses import is_for_work, says_no_workplace
from osa.files.table import Role
from osa.files.vocabulary import COLUMNS
from osa.model import Room
from osa.model.adjacency import Adjacency, usual_source


class Guesses:
    def room_ids(self, addresses: Sequence[Address]) -> RoomIds:
        """The shortest that tell all the rooms apart."""
        rooms = [address.ids() for address in set(addresses) if address.number]
        distinct = [len(set(ids)) for ids in zip(*rooms, strict=True)] or [0]
        # With no buildings, a number or two on a second floor is a slip, not a way of numbering.
        has_buildings = any(number != in_building for number, in_building, _ in rooms)
        is_numbered = any(char.isdigit() for number, _, _ in rooms for char in number)  # Unlike wings.
        is_slip = is_numbered and not has_buildings and len(rooms) - distinct[0] < max(2, len(rooms) / 5)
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
        """A column headed Office may well hold a town."""
        return COLUMNS[Role.ENTITIES]["current room"].is_telling(header)

    def head(self, said: str, people: Directory) -> Sequence[str]:
        return mentioned(said, people)

    def adjacency(self, rooms: Sequence[Room]) -> Adjacency:
        return usual_source(rooms)

    def fit(self, drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str]) -> Fit:
        from osa.files.drawings.finding.fits import find_fit  # Slow to import.

        return find_fit(drawings, rooms, unplanned)

    def desks(self, drawings: Sequence[Drawing], rooms: Sequence[Room]) -> Sequence[DrawnDesk]:
        from osa.files.drawings.finding.desk_rooms import drawn_desks  # Slow to import.

        return drawn_desks(drawings, rooms)
