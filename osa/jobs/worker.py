"""The worker process, `python -m osa.jobs.worker [THREADS]`.

It never opens the store, so killing it harms nothing.
"""

import os
import signal
import sys
import traceback
from contextlib import suppress
from queue import SimpleQueue
from threading import Event, Thread
from typing import IO

import psutil

from osa.jobs.messages import Say, receive, send
from osa.store import Task, codec

Order = tuple[Task, str, Event]


def main(threads: int | None = None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, whose end is ours too.
    inbox, outbox = _private_pipes()
    orders: SimpleQueue[Order] = SimpleQueue()
    Thread(target=_listen, args=(inbox, orders), daemon=True).start()

    # Slow, so only now that the server's end would be noticed, and never in the server itself.
    from osa.jobs.work import work
    from osa.solver.compiling import is_cached, warm_up

    warming = Thread(target=warm_up, daemon=True)
    warming.start()
    if not is_cached():  # Without the search, a first solve would give little more than today's seating.
        warming.join()
    send(outbox, Say.READY)
    while True:
        order = orders.get()
        try:
            work(*order, threads, lambda found: send(outbox, Say.RESULTS, codec.dump_found(found)))
        except MemoryError:
            send(outbox, Say.FAILED, "The solver ran out of memory.")
        except Exception as error:
            traceback.print_exc()
            send(outbox, Say.FAILED, f"The solver failed ({type(error).__name__}: {error}).")
        else:
            send(outbox, Say.DONE)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take the pipes away from libraries: they print, and on Windows they hang on a stdin that is in use."""
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return inbox, outbox


def _listen(inbox: IO[bytes], orders: SimpleQueue[Order]) -> None:
    stop = Event()
    try:
        for say, parts in receive(inbox):
            if say is Say.SOLVE:
                stop = Event()
                orders.put((codec.load_task(parts[0]), parts[1], stop))
            else:
                stop.set()
    finally:
        # However the server ends, on any system, its end of the pipe closes.
        with suppress(psutil.Error):
            for helper in psutil.Process().children():
                helper.kill()
        os._exit(0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
