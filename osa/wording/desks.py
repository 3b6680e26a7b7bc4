"""Someone's desk as text, and back."""

import re
from collections.abc import Collection

from osa.model import WEEKDAYS, DeskPlan, Sitting
from osa.wording.parties import Party

_DAYS = rf"(?:{'|'.join(WEEKDAYS)})"
_ON_DAYS = re.compile(rf"(.+?) \(({_DAYS}(?: {_DAYS})*)\)(?:; |$)")


def desk_text(sitting: Sitting | None) -> str:
    """'3.N.014', or '3.N.014 (Mon Tue); 3.N.015 (Fri)'. Nothing for no desk."""
    if sitting is None or isinstance(sitting, str):
        return sitting or ""
    days: dict[str, list[str]] = {}
    for day, desk in sitting.items():
        days.setdefault(desk, []).append(day)
    return "; ".join(f"{desk} ({' '.join(its)})" for desk, its in days.items())


def desks_of(party: Party, desks: DeskPlan) -> str:
    """Of a split team, each member's in turn."""
    return ", ".join(desk_text(desks[id]) for id in party.ids if id in desks)


def desk_in(text: str, desks: Collection[str]) -> Sitting | None:
    """The reverse of `desk_text`. None unless it names only these desks."""
    if text in desks:
        return text
    by_day = {day: desk for desk, days in _ON_DAYS.findall(text) for day in days.split()}
    return by_day if by_day and all(desk in desks for desk in by_day.values()) else None
