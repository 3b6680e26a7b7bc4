"""Sharing a searcher's time among its methods, by what each has gained of late."""

import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from osa.solver.clock import Clock
from osa.solver.search import tuning


class Turn(NamedTuple):
    method: Callable[[Clock], None]
    share: float = 1.0
    """Of the time, beside the others, while none gains."""
    spent: float = 0.0
    """The seconds that it has had already."""


def take_turns(turns: Sequence[Turn], gained: Callable[[], float], clock: Clock) -> None:
    """`gained` is the running total of all gains."""
    gains, seconds = np.zeros(len(turns)), np.zeros(len(turns))
    usual, owed = np.array([(turn.share, -turn.spent) for turn in turns]).T
    while not clock.over:
        number = int(owed.argmax())
        began, before = time.monotonic(), gained()
        turns[number].method(clock)
        took = time.monotonic() - began
        gains[number] = tuning.MEMORY * gains[number] + gained() - before
        seconds[number] = tuning.MEMORY * seconds[number] + took
        rates = gains / (seconds + 1e-9)
        shares = usual * (tuning.LEAST_SHARE + rates / (rates.max() + 1e-12))
        owed += took * shares / shares.sum()
        owed[number] -= took
