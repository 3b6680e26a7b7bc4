"""Whatever needs a room: people, teams and machines."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

Plan: TypeAlias = Mapping[str, str]
"""Entity id to room id."""
Sitting: TypeAlias = str | Mapping[str, str]
"""A desk's id or, for someone who cannot keep one all week, that for each weekday on which they are in."""
DeskPlan: TypeAlias = Mapping[str, Sitting]
"""By entity id."""

DAY_NAMES = {"Mon": "Monday", "Tue": "Tuesday", "Wed": "Wednesday", "Thu": "Thursday", "Fri": "Friday"}
WEEKDAYS = tuple(DAY_NAMES)


@dataclass(frozen=True)
class Entity:
    id: str
    size: float
    name: str = ""
    group: str = ""
    head: str = ""
    role: str = ""
    people: float = 1
    needs: tuple[str, ...] = ()
    current_room: str = ""
    days: tuple[str, ...] = ()
    """Those of `WEEKDAYS` on which it is in. None means all five."""
    choices: tuple[str, ...] = ()
    """Rooms, best first."""
    part_of: str = ""
    """The id of the row that it was split from."""
    columns: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """The cells of its row by the planner's own headers, for rules to name it by."""
    current_desk: str = ""
    """One in `current_room`."""

    @property
    def label(self) -> str:
        return self.name or self.id

    def is_in(self, day: str) -> bool:
        return not self.days or day in self.days

    def desk_by_day(self, sitting: Sitting) -> Mapping[str, str]:
        return dict.fromkeys(self.days or WEEKDAYS, sitting) if isinstance(sitting, str) else sitting

    def split_up(self) -> tuple["Entity", ...]:
        """A member for each of its people, `Sales#1` onwards, who may go to different rooms."""
        count = math.ceil(self.people)
        if count < 2:
            return (self,)
        member = replace(
            self, size=self.size / count, people=self.people / count, group=self.group or self.label
        )
        return tuple(
            replace(member, id=f"{self.id}#{n}", name=self.name and f"{self.name}#{n}", part_of=self.id)
            for n in range(1, count + 1)
        )
