"""Starting the dashboard as a user would, and speaking to it without a browser."""

import http.client
import os
import re
import runpy
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
from dashboard_driver import PATIENCE, wait_until
from numba.core.caching import UserProvidedCacheLocator
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from osa.solver import warm_up
from osa.solver.search.compiled import cache

ROOT = Path(__file__).parents[2]
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "dGhlIHNhbXBsZSBub25jZQ==",
}

# Python runs this as it starts, in the server and its workers. It notes and stops any reach outside.
_TRIPWIRE = """
import pathlib, sys

def audit(event, args):
    if event in ("socket.connect", "socket.sendto") and isinstance(args[1], tuple):
        host = args[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = args[0]
    else:
        return
    if host not in ("127.0.0.1", "localhost", "::1"):
        with pathlib.Path(__file__).with_name("outside.log").open("a") as log:
            print(host, file=log)
        raise PermissionError(f"{host} is outside")

sys.addaudithook(audit)
"""


def lend_compiled_solver(package):
    """Spare another copy of the package the minute that it would take to compile the same code again."""
    warm_up()
    ours = Path(cache.__file__).parent
    theirs = package / ours.relative_to(ROOT / "osa")
    for source in ours.glob("*.py"):
        shutil.copystat(source, theirs / source.name)
    folder = runpy.run_path(str(theirs / "cache.py"))["FOLDER"]
    ours_within, theirs_within = (
        UserProvidedCacheLocator.get_suitable_cache_subpath(str(side / "cache.py")) for side in (ours, theirs)
    )
    shutil.copytree(cache.FOLDER / ours_within, folder / theirs_within)
    (folder / "ready").touch()


@dataclass
class Served:
    process: subprocess.Popen
    folder: Path
    port: int

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def listens_on(self):
        launcher = psutil.Process(self.process.pid)
        sockets = (s for p in (launcher, *launcher.children(recursive=True)) for s in p.net_connections())
        return {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN}

    def reached_outside(self):
        log = self.folder / "outside.log"
        return log.read_text().split() if log.exists() else []

    def get(self, path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request("GET", path, headers=headers)
        with connection.getresponse() as response:
            return response

    def handshake(self, **headers):
        """The status with which a WebSocket is answered: 101 if it is accepted."""
        return self.get("/_stcore/stream", **UPGRADE | headers).status

    def visit(self, page=""):
        """What the server sends a browser that opens the page."""
        request = BackMsg()
        request.rerun_script.page_name = page
        messages = []
        with connect(f"ws://127.0.0.1:{self.port}/_stcore/stream", proxy=None, max_size=None) as stream:
            stream.send(request.SerializeToString())
            while not messages or not _ends_the_page(messages[-1]):
                messages.append(ForwardMsg.FromString(stream.recv(PATIENCE)))
        return messages


def _ends_the_page(message):
    return message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN


@contextmanager
def served(command, folder, **environment):
    """Run a command in a folder of its own, with no flags or settings to help it, until it serves."""
    (folder / "sitecustomize.py").write_text(_TRIPWIRE)
    search_path = os.pathsep.join(filter(None, (str(folder), environment.pop("PYTHONPATH", ""))))
    env = {name: value for name, value in os.environ.items() if not name.startswith("STREAMLIT_")}
    env |= {"HOME": str(folder), "USERPROFILE": str(folder), "OSA_HOME": str(folder / "home")}
    env |= {"PYTHONPATH": search_path, "PYTHONUNBUFFERED": "1"} | environment
    log = folder / "output.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )

    def address():
        assert process.poll() is None, log.read_text()
        return re.search(r"http://127\.0\.0\.1:(\d+)\s", log.read_text())

    try:
        yield Served(process, folder, int(wait_until(address)[1]))
    finally:
        if process.poll() is None:
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
            process.kill()
        process.wait()
