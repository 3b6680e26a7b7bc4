"""Putting whole teams on floors, and then everyone in a room of their floor.

Moves between two rooms never carry a team to another floor, since each step of the way splits it.
"""

from collections.abc import Iterator

import numpy as np

from osa.solver.arrays import Array, one_hot
from osa.solver.clock import Clock
from osa.solver.instance import VACANT, WITHIN, Instance
from osa.solver.search import tuning
from osa.solver.search.annealer import Annealer
from osa.solver.search.floors import Floors, floors_of
from osa.solver.search.parts import part_of
from osa.solver.search.scale import scale_of
from osa.solver.search.teams import clans_of, squads_of, teams_of
from osa.solver.search.vacating import closures


def is_stackable(instance: Instance) -> bool:
    """Whether there are floors to choose between, and teams to choose for or floors to empty."""
    if len(np.unique(instance.floor[: instance.free_rooms])) < 2 or not instance.free_entities:
        return False
    return bool((instance.rules["shape"] == VACANT).any() or np.bincount(teams_of(instance)).max() > 2)


class Stacker:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self.rng = instance, rng
        self.typical_cost = scale_of(instance).hot
        self.floors: Floors = floors_of(instance, self.typical_cost)
        self.teams = teams_of(instance)
        self.clans = clans_of(instance, self.teams, tuning.FIRM * self.typical_cost)
        coarse = self.floors.instance
        squad = max(1, int(tuning.SQUAD_SHARE * coarse.free_entities / coarse.free_rooms))
        self.annealer = Annealer(coarse, rng, self.clans, squads_of(self.teams, squad), self.floors.gauges)
        self.closures = closures(self.floors, rng)
        self.attempts = 0

    def restacked(self, start: Array, clock: Clock, afresh: bool = False) -> Array:
        """A placement with a new stack. Floors whose occupants are the same are left alone, unless afresh."""
        floor_of = self.stack(self.floors.of_room[start], clock.within(clock.left / 3))
        return self._packed(start, floor_of, clock, afresh)

    def alternatives(self, start: Array, clock: Clock) -> Iterator[Array]:
        """Some placements whose outlines differ from each other and from the start's."""
        before = self.floors.of_room[start]
        seen, misses = {self._outline(before)}, 0
        while len(seen) <= tuning.ENTRANTS and misses < tuning.STALE_DRAWS and not clock.over:
            floor_of = self.stack(before, clock.within(clock.left / 3), tuning.CAPACITY_DOUBT)
            misses += 1
            if (outline := self._outline(floor_of)) not in seen:
                seen, misses = seen | {outline}, 0
                yield self._packed(start, floor_of, clock)

    def _outline(self, floor_of: Array) -> tuple[int, ...]:
        """The main floor of each clan that is too large for annealing to move, and the floors in use."""
        large = np.flatnonzero(np.bincount(self.clans) >= tuning.LARGE_CLAN)
        mains = (int(np.bincount(floor_of[self.clans == clan]).argmax()) for clan in large)
        return (*mains, *np.unique(floor_of).tolist())

    def stack(self, start: Array, clock: Clock, doubt: float = 0.0) -> Array:
        """Each entity's floor. Capacities vary by about the share `doubt`, so that other stacks get a try."""
        if self.attempts:
            tried = [self.closures[min(self.rng.geometric(0.25), len(self.closures)) - 1]]
        else:
            tried = self.closures[: tuning.CLOSURES]
        found, capacity = [], self.floors.gauges.capacity[:, :, 1:]
        for number, closed in enumerate(tried):
            # A closed floor has no capacity, or the first crowding elsewhere would open it again.
            factor = self.rng.normal(1, doubt, len(closed)) * ~closed
            self.annealer.state.capacity[:, :, 1:] = capacity * factor[:, None, None]
            share = clock.within(clock.left / (len(tried) - number))
            found.append((self._annealed(self._gathered(start, closed), share), *self.annealer.record))
        self.attempts += 1
        return min(found, key=lambda stack: stack[1:])[0]

    def _gathered(self, start: Array, closed: Array) -> Array:
        """Each team on the floor that has most of it, unless that is closed."""
        coarse, free = self.floors.instance, self.instance.free_entities
        teams, start = self.teams[:free], start.copy()
        if self.attempts % 3 != 2:  # where teams are better left split, gathering them loses the way
            counts = one_hot(teams, teams.max() + 1).T @ one_hot(start[:free], coarse.free_rooms)
            start[:free] = counts.argmax(axis=1)[teams]
        spare = (coarse.area - np.bincount(start, coarse.size, coarse.rooms)).clip(1e-9 + coarse.area / 100)
        odds = (spare * ~closed)[: coarse.free_rooms]
        if odds.any():
            elsewhere = self.rng.choice(len(odds), teams.max() + 1, p=odds / odds.sum())
            start[:free] = np.where(closed[start[:free]], elsewhere[teams], start[:free])
        return start

    def _annealed(self, start: Array, clock: Clock) -> Array:
        """Teams stay whole while it is hot, or they would dissolve. Then they may split."""
        annealer, (demand, _, prices) = self.annealer, self.floors.gauges
        too_many = max(float(demand[:, 1:].mean(axis=0) @ prices[1:]), self.typical_cost)
        annealer.hot, annealer.cold = too_many, too_many * tuning.STACK_COLD
        annealer.hard_weight = 2 * tuning.FIRM * too_many
        effort = tuning.DISTANCE_EFFORT if len(self.instance.of_shape(WITHIN)) else 1
        moves = effort * tuning.STACK_MOVES * len(np.unique(self.teams[: self.instance.free_entities]))
        annealer.state.control["splitting"] = False
        whole = annealer.run(start, moves, effort * tuning.STACK_HEAT, clock.within(clock.left * 2 / 3))
        annealer.state.control["splitting"] = True
        return annealer.run(whole, moves / effort / 2, tuning.WARM * self.typical_cost / too_many, clock)

    def _packed(self, start: Array, floor_of: Array, clock: Clock, afresh: bool = False) -> Array:
        instance, of_room, placement = self.instance, self.floors.of_room, start.copy()
        moved = floor_of != of_room[start]
        changed = np.unique(floor_of) if afresh else np.union1d(of_room[start[moved]], floor_of[moved])
        rooms_on = [np.flatnonzero(of_room == floor) for floor in changed]
        for floor, rooms in zip(changed, rooms_on, strict=True):
            arriving = np.flatnonzero((floor_of == floor) & (of_room[start] != floor))
            odds = instance.area[rooms] * self.floors.usable[rooms] + 1e-9
            placement[arriving] = self.rng.choice(rooms, len(arriving), p=odds / odds.sum())
        for number, rooms in enumerate(rooms_on):
            if clock.over:
                break
            part = part_of(instance, rooms, placement)
            if part.instance.free_entities:
                share = clock.within(clock.left / (len(rooms_on) - number))
                moves = tuning.PACKING_MOVES * part.instance.free_entities
                entities, new_rooms = part.changes(
                    Annealer(part.instance, self.rng).run_firmly(part.start, moves, tuning.HOT, share)
                )
                placement[entities] = new_rooms
        return placement
