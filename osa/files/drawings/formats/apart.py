"""Reading in a process of its own, for libraries in native code: a damaged file may crash or stall them."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from osa.files.drawings import limits
from osa.files.drawings.sheet import pack
from osa.files.faults import Unreadable
from osa.files.formats.limits import MB

_IMPORT_ROOT = Path(__file__).parents[4]
_REFUSED = 3


def read_apart(kind: str, data: bytes) -> str:
    """The packed sheets of a file of this format."""
    import psutil

    search_path = filter(None, (str(_IMPORT_ROOT), os.environ.get("PYTHONPATH")))
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({kind!r})"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(search_path)}
    deadline = time.monotonic() + limits.SECONDS
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
        ) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        talk = thread.submit(child.communicate, data)
        try:
            while not wait([talk], 0.05).done:
                if time.monotonic() > deadline:
                    raise limits.past(limits.SECONDS, "seconds to read")
                with suppress(psutil.Error):
                    # On Windows the child may only launch the process that does the work.
                    family = [process := psutil.Process(child.pid), *process.children()]
                    if sum(each.memory_info().rss for each in family) > limits.MEMORY_BYTES:
                        raise limits.past(limits.MEMORY_BYTES // MB, "MB of memory to read")
        finally:
            child.kill()
        answer = talk.result()[0].decode(errors="replace").rpartition("\n")[2]
    if child.returncode == _REFUSED:
        raise Unreadable(answer)
    if child.returncode or not answer:
        raise limits.damaged(f"{kind.upper()} file")
    return answer


def serve(kind: str) -> None:
    """The child's side. Its answer is the last line, since a library may print too."""
    try:
        answer, status = pack(import_module(f"{__package__}.{kind}").read(sys.stdin.buffer.read())), 0
    except Unreadable as error:
        answer, status = str(error), _REFUSED
    except ImportError as error:
        answer, status = f"Reading this needs the package {error.name}, which cannot be loaded.", _REFUSED
    sys.stdout.buffer.write(b"\n" + answer.encode())
    sys.exit(status)
