"""The worker process, `python -m osa.jobs.worker`. It never opens the store, so killing it harms nothing."""

import os
import signal
import traceback
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from threading import Event, Thread
from typing import IO

from osa.domain.result import Result
from osa.jobs.messages import Say, receive, send
from osa.store import Purpose, Task, codec

Order = tuple[Task, str, Event]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server, whose end is ours too.
    inbox, outbox = _private_pipes()
    orders: SimpleQueue[Order] = SimpleQueue()
    Thread(target=_listen, args=(inbox, orders), daemon=True).start()

    from osa.solver import warm_up  # Slow, so only once we would notice the server going.

    warm_up()
    send(outbox, Say.READY)
    while True:
        order = orders.get()
        try:
            _work(*order, report=lambda results: send(outbox, Say.RESULTS, codec.dump_results(results)))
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
        os._exit(0)  # However the server ends, on any system, its end of the pipe closes.


def _work(task: Task, dataset: str, stop: Event, report: Callable[[Sequence[Result | None]], None]) -> None:
    from osa.files import Dataset
    from osa.solver import solve
    from osa.solver.sweep import sweep

    problem = Dataset.from_json(dataset).problem()
    if task.purpose is Purpose.SWEEP:
        for results in sweep(
            problem, task.settings, task.points, seconds_each=task.seconds, start=task.start, stop=stop
        ):
            report(results)
        return
    result = solve(
        task.settings.apply(problem),
        time_limit=task.seconds,
        start=task.start,
        on_progress=lambda best: report([best]),
        stop=stop,
    )
    report([result])


if __name__ == "__main__":
    main()
