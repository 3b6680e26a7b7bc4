"""Running the strands of a solve side by side. HiGHS and the annealer both release Python's lock."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeAlias

from osa.solver.clock import Clock

Strand: TypeAlias = Callable[[Clock], None]

GRACE_SECONDS = 0.05
"""For the strands to hand in their last work. Stop waits this long too."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(
    strands: Sequence[Strand],
    clock: Clock,
    decided: threading.Event,
    on_tick: Callable[[], None] = lambda: None,
) -> None:
    """Return when the matter is decided or the time is up, even if HiGHS has yet to notice."""
    dismissed = threading.Event()
    clock = clock.until(decided).until(dismissed)
    if clock.over:
        return
    pool = ThreadPoolExecutor(len(strands), "osa-solver")
    futures = [pool.submit(strand, clock) for strand in strands]
    try:
        while not clock.over:
            finished, running = wait(futures, min(clock.left, 0.02), FIRST_EXCEPTION)
            if not running or any(future.exception() for future in finished):
                break
            on_tick()
    finally:
        dismissed.set()
        pool.shutdown(wait=False)
    for future in wait(futures, 0 if decided.is_set() else GRACE_SECONDS).done:
        future.result()
