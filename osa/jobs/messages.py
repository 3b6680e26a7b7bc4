"""What server and worker say to each other: one JSON line a message, over the worker's pipes."""

import json
from collections.abc import Iterator
from enum import StrEnum
from typing import IO, NamedTuple


class Say(StrEnum):
    SOLVE = "solve"
    """To the worker, with the task and the dataset."""
    STOP = "stop"
    READY = "ready"
    """From the worker, once the solver is loaded."""
    RESULTS = "results"
    DONE = "done"
    FAILED = "failed"
    """With the reason."""
    GONE = "gone"
    """Never sent: it stands for the end of the pipe."""


class Message(NamedTuple):
    say: Say
    parts: tuple[str, ...] = ()


def send(pipe: IO[bytes], say: Say, *parts: str) -> None:
    pipe.write(json.dumps([say, *parts]).encode() + b"\n")
    pipe.flush()


def receive(pipe: IO[bytes]) -> Iterator[Message]:
    for line in pipe:
        if line.endswith(b"\n"):  # A process that is killed may leave half a line.
            say, *parts = json.loads(line)
            yield Message(Say(say), tuple(parts))
