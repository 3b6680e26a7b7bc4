"""The best plan that can be cut from many placements."""

from collections.abc import Callable

import numpy as np

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.options import membership, whole_rooms
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import WITHIN, Instance


def can_recombine(instance: Instance) -> bool:
    """A model of whole rooms is far from integral under rules about distances."""
    return not instance.held_rooms and not len(instance.of_shape(WITHIN)) and fits(instance)


def recombined(
    instance: Instance,
    placements: list[Array],
    best: Array | None,
    clock: Clock,
    on_placement: Callable[[Array], object] = lambda _: None,
) -> Array | None:
    """Let HiGHS pick, for each room, one of the sets of occupants that some placement gave it.

    Annealing gets most rooms right every time but never all at once, and a model of whole rooms is small
    and nearly integral.
    """
    groups: dict[tuple[int, ...], set[int]] = {}
    for placement in placements if best is None else [best, *placements]:
        order = np.argsort(placement, kind="stable")
        rooms, starts = np.unique(placement[order], return_index=True)
        for room, group in zip(rooms.tolist(), np.split(order, starts[1:]), strict=True):
            groups.setdefault(tuple(group.tolist()), set()).add(room)
    seen = membership([list(rooms) for rooms in groups.values()], instance.rooms).toarray() > 0
    options = whole_rooms(instance, membership([list(group) for group in groups], instance.entities), seen)
    formulation = tight(instance, options)
    return highs.optimise(
        instance, formulation, clock, best=lambda: best, on_placement=on_placement, **highs.QUICK
    ).placement
