"""Start OSA from a checkout, with nothing installed but Python.

    python run.py [--port N] [--threads N]    serve the dashboard
    python run.py test          run ruff, mypy and the tests

Both make a virtual environment in .venv and install into it, the first time and when requirements change.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKS = (("ruff", "check", "."), ("mypy",), ("pytest",))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", nargs="?", choices=["test"], help="run the checks instead of serving")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    arguments = parser.parse_args()
    if sys.version_info < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        sys.exit(
            f"OSA needs Python {needed} or later, and this is {found}. See https://www.python.org/downloads/"
        )
    os.chdir(ROOT)
    if arguments.command == "test":
        install("test")
        get_chromium()
        return check()
    install()
    return serve(arguments.port)


def install(extra: str = "") -> None:
    """Install the checkout, with an extra if one is named, unless the environment has just that already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    fingerprint = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "osa.stamp", *([VENV / f"osa-{extra}.stamp"] if extra else [])]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == fingerprint for stamp in stamps):
        return
    if not succeeds("pip", "--version", quietly=True):
        make_environment()
    print("Installing what OSA needs. The first time, this takes a minute or two.", flush=True)
    target = f".[{extra}]" if extra else "."
    if not succeeds("pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target):
        sys.exit("The installation failed, as pip says above. Check the network, then run this again.")
    print("Compiling the solver, so that the first solve is as quick as any.", flush=True)
    subprocess.call([str(PYTHON), "-c", "from osa.solver import warm_up; warm_up()"])
    for stamp in stamps:
        stamp.write_text(fingerprint)


def make_environment() -> None:
    print(f"Making a virtual environment in {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(f"Could not make {VENV}. Is the folder writable? Debian and Ubuntu also need python3-venv.")


def get_chromium() -> None:
    """The browser tests use a Chromium on PATH or, failing that, Playwright's own."""
    if shutil.which("chromium") or shutil.which("chromium-browser"):
        return
    print("There is no chromium on PATH, so the browser tests will use Playwright's.", flush=True)
    if not succeeds("playwright", "install", "chromium"):
        sys.exit("Playwright could not download Chromium. Install it yourself, on PATH, and run this again.")


def check() -> int:
    """Run every check even if one fails, so that one run shows all there is to mend."""
    failed = [command[0] for command in CHECKS if not succeeds(*command)]
    print(f"Failed: {', '.join(failed)}." if failed else "All checks passed.")
    return 1 if failed else 0


def serve(port: int | None) -> int:
    command = [str(PYTHON), "-m", "osa", *([] if port is None else ["--port", str(port)])]
    if os.name != "nt":  # Windows has no true exec
        os.execv(PYTHON, command)  # whatever stops this process now stops the server
    return subprocess.call(command)


def succeeds(module: str, *arguments: str, quietly: bool = False) -> bool:
    """Run a module in the environment."""
    try:
        done = subprocess.run([str(PYTHON), "-m", module, *arguments], capture_output=quietly)
    except OSError:  # the environment is missing or broken
        return False
    return done.returncode == 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
