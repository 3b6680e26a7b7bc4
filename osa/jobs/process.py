"""The server's handle on a worker process."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

from osa.jobs.messages import Message, Say, receive, send

_IMPORT_ROOT = Path(__file__).parents[2]


class WorkerProcess:
    def __init__(self, threads: int | None = None) -> None:
        # Not multiprocessing, whose spawn would run the Streamlit script again.
        search_path = filter(None, (str(_IMPORT_ROOT), os.environ.get("PYTHONPATH")))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "osa.jobs.worker", *([str(threads)] if threads else [])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(search_path)},
        )
        self.ready = False
        self._messages: SimpleQueue[Message] = SimpleQueue()
        Thread(target=self._read, name="osa-worker-reader", daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def send(self, say: Say, *parts: str) -> None:
        assert self._process.stdin
        with suppress(OSError):  # The reader reports a dead worker.
            send(self._process.stdin, say, *parts)

    def messages(self, timeout: float) -> list[Message]:
        """All that have arrived, waiting this long for the first."""
        arrived: list[Message] = []
        with suppress(Empty):
            while True:
                arrived.append(self._messages.get(timeout=0 if arrived else timeout))
        return arrived

    def kill(self) -> None:
        assert self._process.stdin
        self._process.kill()
        with suppress(OSError):
            self._process.stdin.close()
        self._process.wait()

    def _read(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe:
            for message in receive(pipe):
                if message.say is Say.READY:
                    self.ready = True
                self._messages.put(message)
        self._messages.put(Message(Say.GONE))
