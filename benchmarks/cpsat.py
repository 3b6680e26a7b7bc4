"""The OR-Tools CP-SAT peer. It gets the same insights as our model: private rooms, and floors for nearness.

It must not share a process with highspy, whose symbols clash with those of the HiGHS inside OR-Tools.
"""

import os
import time
from collections import defaultdict
from collections.abc import Callable

from ortools.sat.python import cp_model

from osa import Mode, Plan, Problem
from osa.rules.shapes import Alone, InRooms, Limit, Related, Relation, Shape

CENTS = 100
"""CP-SAT needs whole numbers, and the public instances have two decimals at most."""


class Model(cp_model.CpModel):
    def __init__(self, problem: Problem) -> None:
        super().__init__()
        self.problem, self.rooms = problem, [room.id for room in problem.open_rooms]
        self.x = {e: {r: self.new_bool_var("") for r in self.rooms} for e in problem.entity}
        self.floors: dict[str, list[cp_model.IntVar]] = {}
        for choices in self.x.values():
            self.add_exactly_one(choices.values())

        costs, private = [], set()
        for constraint, shape in problem.asked:
            if constraint.mode == Mode.HARD and isinstance(shape, Alone):
                private.add(shape.entity)
                continue
            kept = self.new_constant(1) if constraint.mode == Mode.HARD else self.new_bool_var("")
            costs.append(round(problem.cost(constraint) * CENTS) * (1 - kept))
            for row in self._rows(shape):
                row.only_enforce_if(kept)

        size = {e.id: round(e.size * CENTS) for e in problem.entities}
        weight, spare = round(problem.weight("underuse") + problem.weight("overuse")), -sum(size.values())
        for room in self.rooms:
            area, shared = round(problem.room[room].area * CENTS), self.new_bool_var("")
            self.add_exactly_one(shared, *(self.x[e][room] for e in sorted(private)))
            sharers = [e for e in size if e not in private]
            for entity in sharers:
                self.add_implication(self.x[entity][room], shared)
            over = self.new_int_var(0, sum(size.values()), "")
            self.add(over >= sum(min(size[e], area) * self.x[e][room] for e in sharers) - area * shared)
            costs.append(weight * (over + sum(max(0, size[e] - area) * self.x[e][room] for e in size)))
            spare += area
        self.minimize(sum(costs) + round(problem.weight("underuse") * spare))

    def _rows(self, shape: Shape) -> list[cp_model.Constraint]:
        x, problem = self.x, self.problem
        match shape:
            case InRooms(entity, rooms, wanted):
                return [self.add(sum(x[entity][r] for r in self.rooms if r in rooms) == int(wanted))]
            case Alone(entity):
                others = [e for e in x if e != entity]
                return [
                    self.add_bool_and(~x[e][r] for e in others).only_enforce_if(x[entity][r])
                    for r in self.rooms
                ]
            case Limit(room, measure, most):
                load = sum(round(measure.of(e) * CENTS) * x[e.id][room] for e in problem.entities)
                return [self.add(load <= round(most * CENTS))]
            case Related(a, b, Relation.NEAR, wanted) if not problem.nearby_pairs:
                pairs = zip(self._on_floors(a), self._on_floors(b), strict=True)
                return [self.add(p == q) if wanted else self.add_bool_or(~p, ~q) for p, q in pairs]
            case Related(a, b, relation, wanted):
                around = {r: [s for s in self.rooms if problem.related(relation, r, s)] for r in self.rooms}
                if wanted:
                    ends = ((a, b), (b, a))
                    return [
                        self.add_bool_or(~x[p][r], *(x[q][s] for s in around[r]))
                        for p, q in ends
                        for r in around
                    ]
                return [self.add(x[a][r] + sum(x[b][s] for s in around[r]) <= 1) for r in around]

    def _on_floors(self, entity: str) -> list[cp_model.IntVar]:
        if entity not in self.floors:
            by_floor = defaultdict(list)
            for room, chosen in self.x[entity].items():
                by_floor[self.problem.room[room].storey].append(chosen)
            self.floors[entity] = [self.new_bool_var("") for _ in by_floor]
            for on, chosen in zip(self.floors[entity], by_floor.values(), strict=True):
                self.add(on == sum(chosen))
        return self.floors[entity]

    def plan(self, value: Callable[[cp_model.IntVar], int]) -> Plan:
        return {e: next(r for r, chosen in rooms.items() if value(chosen)) for e, rooms in self.x.items()}


def solve(
    problem: Problem, seconds: float, seed: int, report: Callable[[Plan | None, float], None], build=Model
) -> None:
    began, model, solver = time.monotonic(), build(problem), cp_model.CpSolver()

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            report(model.plan(self.value), self.best_objective_bound / CENTS)

    solver.parameters.max_time_in_seconds = seconds - (time.monotonic() - began)
    solver.parameters.num_workers, solver.parameters.random_seed = os.cpu_count(), seed
    solver.best_bound_callback = lambda bound: report(None, bound / CENTS)
    if solver.solve(model, Listener()) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        report(model.plan(solver.value), solver.best_objective_bound / CENTS)
