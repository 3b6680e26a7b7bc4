"""Who needs a desk in a room: on which days, with what wishes, and among whom."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from osa.desks.wishes import Wish
from osa.model import WEEKDAYS, Entity
from osa.planning.problem import Problem
from osa.rules.kinds import kind_of
from osa.rules.rule import Mode
from osa.rules.shapes import Together

Days: TypeAlias = frozenset[str]
Lineage: TypeAlias = tuple[str, ...]
"""Division, department, team. The more two have in common from the start, the closer they belong."""

WEEK: Days = frozenset(WEEKDAYS)


@dataclass(frozen=True, eq=False)
class Sitter:
    """A claim to one desk."""

    id: str
    days: Days
    lineage: Lineage
    wishes: Sequence[Wish] = ()
    kept: Mapping[str, str] | None = None
    """Their desk on each of their days, in the plan so far."""
    today: Mapping[str, str] | None = None
    is_extra: bool = False
    """An entity of several people has one desk in its name. Its extras keep others free beside that."""

    @cached_property
    def homes(self) -> list[str]:
        """The desks that they have had all week, the one to keep first."""
        weeks = (set(home.values()) for home in (self.kept, self.today) if home)
        return [desks.pop() for desks in weeks if len(desks) == 1]

    @cached_property
    def gains(self) -> Mapping[str, float]:
        """What the wishes that a desk meets are worth, for each that meets any."""
        gains: dict[str, float] = {}
        for wish in self.wishes:
            gains |= {desk: gains.get(desk, 0.0) + wish.worth for desk in wish.desks}
        return gains


def days_of(entity: Entity) -> Days:
    return frozenset(entity.days) or WEEK


def desks_needed(entity: Entity) -> int:
    return math.ceil(round(entity.people, 6))


def busiest(sitters: Sequence[Sitter]) -> int:
    return max(sum(day in sitter.days for sitter in sitters) for day in WEEKDAYS)


def lineages(problem: Problem) -> Mapping[str, Lineage]:
    """By entity. Sets that should be beside each other count as one team in the first one's department."""
    own = problem.organisation.paths
    found = dict(own)
    for number, chain in enumerate(_chains(_ties(problem))):
        department = min(own[id] for id in chain[0])[:-1]
        # The smaller set wins whoever is in two, as a team beside its own department is.
        for place, members in sorted(enumerate(chain), key=lambda link: -len(link[1])):
            found |= {id: (*department, f"\0{number}", f"{place:06}", *own[id]) for id in members}
    return found


def _ties(problem: Problem) -> list[tuple[frozenset[str], frozenset[str]]]:
    named = problem.catalogue.entities_named
    return [
        (named(member.subject), named(*member.targets))
        for rule in problem.constraints
        if rule.targets and rule.mode != Mode.OFF and kind_of(rule.kind).has_form(Together)
        for member in problem.members(rule)
    ]


def _chains(ties: Iterable[tuple[frozenset[str], frozenset[str]]]) -> list[list[frozenset[str]]]:
    """The tied sets in rows, each next to its partner as far as a row allows."""
    chains: list[list[frozenset[str]]] = []
    for one, other in ties:
        first, second = (next((c for c in chains if end in c), [end]) for end in (one, other))
        if first != second:
            chains = [chain for chain in chains if chain not in (first, second)]
            chains.append(
                first[:: -1 if first[0] == one else 1] + second[:: -1 if second[-1] == other else 1]
            )
    return chains
