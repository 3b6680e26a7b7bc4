"""Of equally good plans, one in which each team has few rooms, close to each other.

No rule minds a lone person in a far corner of the team's floor, but the team would.
"""

from dataclasses import replace

import numpy as np

from osa.solver.arrays import row
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.instance import RULE, WITHIN, Instance
from osa.solver.search import tuning
from osa.solver.search.annealer import Annealer
from osa.solver.search.parts import part_of


def tidy(board: Board, seed: int, clock: Clock) -> None:
    """Floor by floor, with moves that cost nothing and take nobody else from their previous room."""
    if board.plan() is None or not board.instance.team_sets.size or not is_compiled():
        return
    instance, rng, nudge = board.instance, np.random.default_rng(seed), board.instance.tolerance
    drawn_in = _drawn_in(instance, nudge).preferring(board.previous, 100 * nudge)
    placement = board.nearest().copy()
    floors = np.unique(instance.floor[placement[placement != board.previous]])
    for done, floor in enumerate(floors.tolist()):
        if clock.over:
            break
        part = part_of(drawn_in, row(instance.on_floor, floor), placement)
        annealer = Annealer(part.instance, rng)
        annealer.hot, annealer.cold, annealer.easing = nudge, nudge / 30, 0
        annealer.hard_weight = 1e3 * float(instance.typical_costs.max())
        moves, share = tuning.TIDYING_MOVES * part.instance.free_entities, clock.left / (len(floors) - done)
        entities, rooms = part.changes(annealer.run(part.start, moves, 1, clock.within(share)))
        placement[entities] = rooms
    board.prefer(placement)


def _drawn_in(instance: Instance, nudge: float) -> Instance:
    """With a wish of each team to be close, by which a step to the next room is worth about the nudge."""
    teams = instance.team_sets
    sizes = np.diff(instance.entity_sets.indptr)[teams]
    rules = np.zeros(len(teams), RULE)
    rules["shape"], rules["subject"], rules["target"], rules["wanted"] = WITHIN, teams, teams, True
    rules["weight"] = nudge * sizes / 2
    drawn_in = replace(instance, rules=np.concatenate([instance.rules, rules[sizes > 1]]))
    if len(instance.of_shape(WITHIN)):  # those need the true distances
        return drawn_in
    # By the root of the distance, being in one room counts for more than being in near ones.
    return replace(drawn_in, metres=lambda a, b: np.sqrt(instance.metres(a, b)))
