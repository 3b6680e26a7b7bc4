"""Divisions, departments and teams, by the planner's own words for them."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from osa.model.entities import Entity
from osa.model.order import natural

TEAM, DEPARTMENT = -1, -2
"""Levels are counted from the outermost, or like this from the innermost."""


class Branch(NamedTuple):
    """One division, department or team."""

    level: int
    path: tuple[str, ...]
    """Its name, after those of the branches that it is in."""
    members: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.path[-1]


def group_of(entity: Entity) -> str:
    """A row that is a whole team is a group of its own, unless it is in one."""
    return entity.group or (entity.label if entity.people > 1 else "")


@dataclass(frozen=True)
class Organisation:
    entities: Sequence[Entity]
    headers: tuple[str, ...]
    """Outermost first, down to the group's."""

    @property
    def has_levels(self) -> bool:
        return len(self.headers) > 1

    def is_of_teams(self, level: int) -> bool:
        return level in (TEAM, len(self.words) - 1)

    @cached_property
    def words(self) -> tuple[str, ...]:
        """What each level is called: 'Department', also under the header 'Department Name'."""
        if not self.has_levels:
            return ("Team",)
        short = tuple(re.sub(r"(?i)(?<=\w)[ _]name$", "", header) for header in self.headers)
        return short if len(set(short)) == len(short) else self.headers

    @cached_property
    def paths(self) -> Mapping[str, tuple[str, ...]]:
        """Each entity's branch at every level, or '' for none. No two branches of a level share a name."""
        if not self.has_levels:
            return {entity.id: (group_of(entity),) for entity in self.entities}
        cells = [[entity.columns.get(header, "") for entity in self.entities] for header in self.headers[:-1]]
        columns = [*map(_spelt_alike, cells), _spelt_alike(list(map(group_of, self.entities)))]
        for level in reversed(range(len(cells))):
            columns[level] = _filled_in(columns[level], columns[level + 1])
        for level in range(len(cells)):
            columns[level + 1] = _told_apart(columns[level + 1], columns[level])
        return dict(zip((entity.id for entity in self.entities), zip(*columns, strict=True), strict=True))

    @cached_property
    def branches(self) -> tuple[Mapping[str, Branch], ...]:
        """For each level, by name, in the order of the tree."""
        return tuple(map(self._branches, range(len(self.words))))

    def _branches(self, level: int) -> Mapping[str, Branch]:
        members = defaultdict(list)
        for id, path in self.paths.items():
            if path[level]:
                members[path[level]].append(id)
        found = [Branch(level, self.paths[ids[0]][: level + 1], tuple(ids)) for ids in members.values()]
        found.sort(key=lambda branch: [(natural(name), name) for name in branch.path])
        return {branch.name: branch for branch in found}


def _spelt_alike(names: Sequence[str]) -> list[str]:
    """Case and spacing make no other name, as in a rule."""
    first: dict[str, str] = {}
    return [first.setdefault(" ".join(name.casefold().split()), name.strip()) for name in names]


def _filled_in(outer: Sequence[str], inner: Sequence[str]) -> list[str]:
    """Whoever has no department is in the one that most of their team are in."""
    pairs = Counter(pair for pair in zip(inner, outer, strict=True) if all(pair))
    usual = dict(pair for pair, _ in reversed(pairs.most_common()))
    return [above or usual.get(name, "") for name, above in zip(inner, outer, strict=True)]


def _told_apart(inner: Sequence[str], outer: Sequence[str]) -> list[str]:
    """'Support (Sales)' and 'Support (IT)'."""
    pairs = list(zip(inner, outer, strict=True))
    homes = Counter(name for name, _ in set(pairs))
    return [f"{name} ({above})" if name and above and homes[name] > 1 else name for name, above in pairs]
