"""What every command shares with the terminal: exit statuses, remarks and Ctrl-C."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

PLAN, NO_PLAN, BAD_INPUT = 0, 1, 2


@contextmanager
def stopped_by_ctrl_c() -> Iterator[threading.Event]:
    stop = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def say(line: str) -> None:
    print(line, file=sys.stderr)
