"""Running the workers of a solve side by side. HiGHS and the annealer both release Python's lock."""

import math
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import TypeAlias

from osa.solver.clock import Clock

Worker: TypeAlias = Callable[[Clock], None]

GRACE_SECONDS = 0.05
"""For the workers to hand in their last work. Stop waits this long too."""


def cores() -> int:
    """How many this process may keep busy. A container sees all of its host's, whatever its quota."""
    seen = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, round(min(seen, cpu_quota())))


def cpu_quota(groups: Path = Path("/sys/fs/cgroup"), own: Path = Path("/proc/self/cgroup")) -> float:
    """In cores: the least that this process's control groups, or any above them, allow."""
    quotas = [math.inf]
    for line in _read(own).splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            group = Path(path.lstrip("/"))
            for folder in (groups / controllers / name for name in (group, *group.parents)):
                names = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
                match " ".join(_read(folder / name) for name in names).split():
                    case [quota, period] if quota.isdigit() and period.isdigit():
                        quotas.append(int(quota) / int(period))
    return min(quotas)


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""


def run(
    workers: Sequence[Worker],
    clock: Clock,
    decided: threading.Event,
    on_tick: Callable[[], None] = lambda: None,
) -> None:
    """Return when the matter is decided or the time is up, even if HiGHS has yet to notice."""
    dismissed = threading.Event()
    clock = clock.until(decided).until(dismissed)
    if clock.over:
        return
    pool = ThreadPoolExecutor(len(workers), "osa-solver")
    futures = [pool.submit(worker, clock) for worker in workers]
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
