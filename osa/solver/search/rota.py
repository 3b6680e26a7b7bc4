"""Sharing a searcher's time among its methods, by what each has gained of late."""

import time
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from osa.solver.clock import Clock
from osa.solver.search import tuning

Method: TypeAlias = Callable[[Clock], None]


def take_turns(methods: Sequence[tuple[Method, float]], gained: Callable[[], float], clock: Clock) -> None:
    """Each method comes with its share while none gains. `gained` is the running total of all gains."""
    gains, seconds, owed = (np.zeros(len(methods)) for _ in range(3))
    while not clock.over:
        turn = int(owed.argmax())
        began, before = time.monotonic(), gained()
        methods[turn][0](clock)
        took = time.monotonic() - began
        gains[turn] = tuning.MEMORY * gains[turn] + gained() - before
        seconds[turn] = tuning.MEMORY * seconds[turn] + took
        rates = gains / (seconds + 1e-9)
        shares = np.array([usual for _, usual in methods]) * (
            tuning.LEAST_SHARE + rates / (rates.max() + 1e-12)
        )
        owed += took * shares / shares.sum()
        owed[turn] -= took
