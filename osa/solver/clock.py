"""When to stop."""

import threading
import time
from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Clock:
    deadline: float
    stops: tuple[threading.Event, ...] = ()

    @classmethod
    def of(cls, seconds: float, stop: threading.Event | None = None) -> Self:
        return cls(time.monotonic() + seconds, (stop,) if stop else ())

    @property
    def left(self) -> float:
        stopped = any(stop.is_set() for stop in self.stops)
        return 0.0 if stopped else max(0.0, self.deadline - time.monotonic())

    @property
    def over(self) -> bool:
        return not self.left

    def wait(self, seconds: float) -> None:
        pause = self.within(seconds)
        while not pause.over:
            time.sleep(min(pause.left, 0.01))

    def within(self, seconds: float) -> Self:
        return type(self)(min(self.deadline, time.monotonic() + seconds), self.stops)

    def until(self, stop: threading.Event) -> Self:
        return type(self)(self.deadline, (*self.stops, stop))
