"""Fitting a room's people to its desks over the week: wishes, then old desks, then whatever is free.

Where the desks stand plays no part. `blocks.py` then shuffles those that nobody is attached to.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from osa.desks.packing import Slots, best_packing
from osa.desks.sitters import WEEK, Days, Sitter, busiest
from osa.model import WEEKDAYS

_PER_WISH = 1000
"""Any wish outweighs the moves that it causes."""


class Week:
    """Who is at each desk of a room. It never puts two at one desk on a day."""

    def __init__(self, desks: Iterable[str]) -> None:
        self.free: dict[str, Days] = dict.fromkeys(desks, WEEK)
        self.at: dict[str, list[Sitter]] = {desk: [] for desk in self.free}
        self.seated: dict[Sitter, Mapping[str, str]] = {}

    def seat(self, sitter: Sitter, by_day: Mapping[str, str]) -> bool:
        """Nothing happens unless the desks are free."""
        if sitter in self.seated or not all(day in self.free.get(by_day[day], ()) for day in by_day):
            return False
        for desk in dict.fromkeys(by_day.values()):
            self.free[desk] -= {day for day in by_day if by_day[day] == desk}
            self.at[desk].append(sitter)
        self.seated[sitter] = by_day
        return True

    def seat_all_week(self, sitter: Sitter, desk: str) -> bool:
        return self.seat(sitter, dict.fromkeys(sitter.days, desk))

    def waiting(self, sitters: Iterable[Sitter]) -> list[Sitter]:
        return [sitter for sitter in sitters if sitter not in self.seated]

    def copy(self) -> "Week":
        week = Week(self.free)
        for sitter, by_day in self.seated.items():
            week.seat(sitter, by_day)
        return week

    def is_held(self, desk: str) -> bool:
        """Whether someone would be moved by being given another desk in its place."""
        return any(desk in s.homes or len(set(self.seated[s].values())) > 1 for s in self.at[desk])

    def company(self, sitter: Sitter, desk: str) -> tuple[bool, int]:
        """Lower is better for sharing: with their own team, and leaving few days unused."""
        return any(other.lineage != sitter.lineage for other in self.at[desk]), len(self.free[desk])


def fit(desks: Sequence[str], sitters: Sequence[Sitter]) -> Week:
    """Those for whom no one desk is free on all their days are left waiting. Earlier sitters win ties."""
    granted = Week(desks)
    _grant_wishes(granted, sitters)
    week = granted.copy()
    for sitter in sitters:
        if sitter.kept:
            week.seat(sitter, sitter.kept)
    for sitter in sitters:
        if sitter.today:
            week.seat(sitter, sitter.today)
    _fill(week, week.waiting(sitters))
    if week.waiting(sitters) and busiest(sitters) <= len(desks):
        _repack(granted, granted.waiting(sitters))
        return max(week, granted, key=lambda each: len(each.seated))
    return week


def _grant_wishes(week: Week, sitters: Sequence[Sitter]) -> None:
    """An assignment gives a desk to one person, so those who miss their best try again for its other days."""
    claimed: dict[str, Days] = {}
    for sitter in sitters:
        for home in sitter.homes[:1]:
            claimed[home] = claimed.get(home, frozenset()) | sitter.days

    def cost(sitter: Sitter, desk: str) -> float:
        """Below 0 where the desk is worth having. Whoever is in most is the hardest to fit in later."""
        if desk not in sitter.gains or not sitter.days <= week.free[desk]:
            return 0
        worth = (_PER_WISH + 10 * len(sitter.days)) * sitter.gains[desk]
        if desk in sitter.homes:
            return sitter.homes.index(desk) - 2 - worth
        return bool(sitter.days & claimed.get(desk, frozenset())) - worth

    wishing = [sitter for sitter in sitters if sitter.wishes]
    wished = set().union(*(sitter.gains for sitter in wishing))
    desks = [desk for desk in week.free if desk in wished]
    while wishing and desks:
        costs = np.array([[cost(sitter, desk) for desk in desks] for sitter in wishing])
        met = [(row, at) for row, at in zip(*linear_sum_assignment(costs), strict=True) if costs[row, at]]
        if not met:
            return
        for row, at in [(row, at) for row, at in met if costs[row, at] == costs[row].min()] or met:
            week.seat_all_week(wishing[row], desks[at])
        wishing = week.waiting(wishing)


def _fill(week: Week, sitters: Sequence[Sitter]) -> None:
    """Each has a desk to themselves while there are any."""
    empty = (desk for desk, others in week.at.items() if not others)
    for sitter in sorted(sitters, key=lambda sitter: (sitter.is_extra, -len(sitter.days))):
        if (desk := next(empty, None)) is not None:
            week.seat_all_week(sitter, desk)
        else:
            _share(week, sitter, [desk for desk, free in week.free.items() if sitter.days <= free])


def _share(week: Week, sitter: Sitter, desks: Sequence[str]) -> str | None:
    desk = min(desks, key=lambda desk: week.company(sitter, desk), default=None)
    return desk if desk is not None and week.seat_all_week(sitter, desk) else None


def _repack(week: Week, sitters: Sequence[Sitter]) -> None:
    """Seats as many as can have one desk all week, with the fewest moves that allow it."""
    homed: dict[str, set[Days]] = {desk: set() for desk in week.free}
    for sitter in sitters:
        for home in sitter.homes[:1]:
            homed[home].add(sitter.days)
    slots = {desk: Slots(free, frozenset(homed[desk])) for desk, free in week.free.items()}
    offers = best_packing(slots, Counter(sitter.days for sitter in sitters))
    for sitter in sitters:
        for home in sitter.homes[:1]:
            if sitter.days in offers[home] and week.seat_all_week(sitter, home):
                offers[home].remove(sitter.days)
    for sitter in sorted(week.waiting(sitters), key=lambda sitter: (sitter.is_extra, sitter.lineage)):
        if desk := _share(week, sitter, [desk for desk, offered in offers.items() if sitter.days in offered]):
            offers[desk].remove(sitter.days)


def seat_by_day(week: Week, sitter: Sitter) -> None:
    """At few desks, and with their team if it can be. They get none unless each of their days has one."""
    by_day: dict[str, str] = {}
    while left := sitter.days.difference(by_day):
        if not (desks := [desk for desk, free in week.free.items() if free & left]):
            return
        desk = min(
            desks, key=lambda d: (-sitter.gains.get(d, 0), -len(week.free[d] & left), week.company(sitter, d))
        )
        by_day |= dict.fromkeys(week.free[desk] & left, desk)
    week.seat(sitter, {day: by_day[day] for day in WEEKDAYS if day in by_day})
