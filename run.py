"""Start OSA from a checkout, with nothing installed but Python.

    python run.py [--port N] [--threads N]    serve the dashboard
    python run.py test [--quick]              run ruff, mypy and the tests

Both make a virtual environment in .venv and install into it, the first time and when requirements change.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import argparse
import hashlib
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_ON_INTEL_MACS = (3, 13)
"""Numba has no wheel for them and a later Python."""
LONGEST_ROOT_ON_WINDOWS = 90
"""Paths end at 260 characters there, unless that is switched off, and some in an environment take 160."""

ROOT = Path(__file__).resolve().parent


def environment_folder(root: Path, windows: bool) -> Path:
    if not windows or len(str(root)) <= LONGEST_ROOT_ON_WINDOWS:
        return root / ".venv"
    name = "env-" + hashlib.sha256(os.fsencode(root)).hexdigest()[:8]
    return Path(os.environ.get("LOCALAPPDATA") or Path.home(), "osa", name)


VENV = environment_folder(ROOT, os.name == "nt")
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMPILE = (str(PYTHON), "-c", "from osa.solver import warm_up; warm_up()")
# A file's tests stay together, since they share servers. Beyond four, each only slows the others' solves.
PYTEST = ("pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", "--no-loadscope-reorder")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("command", nargs="?", choices=["test"], help="run the checks instead of serving")
    parser.add_argument("--quick", action="store_true", help="with test: only the core, in about a minute")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument("--threads", type=int, metavar="N", help="for a solve (default: one for each core)")
    arguments = parser.parse_args()
    if arguments.quick and arguments.command != "test":
        parser.error("--quick goes with test")
    if fault := python_fault(sys.version_info[:2], (sys.platform, platform.machine())):
        sys.exit(f"{fault} See https://www.python.org/downloads/")
    os.chdir(ROOT)
    if arguments.command == "test":
        install("test")
        if not arguments.quick:
            get_chromium()
        return check(arguments.quick)
    if install():
        print("Compiling the solver, so that the first solve is as quick as any.", flush=True)
        subprocess.call(COMPILE)
    return serve({"--port": arguments.port, "--threads": arguments.threads})


def python_fault(version: tuple[int, int], machine: tuple[str, str]) -> str | None:
    oldest, newest, found = ("{}.{}".format(*v) for v in (OLDEST_PYTHON, NEWEST_ON_INTEL_MACS, version))
    if version < OLDEST_PYTHON:
        return f"OSA needs Python {oldest} or later, and this is {found}."
    if machine == ("darwin", "x86_64") and version > NEWEST_ON_INTEL_MACS:
        return f"On an Intel Mac OSA needs Python {oldest} to {newest}, and this is {found}."
    return None


def install(extra: str = "") -> bool:
    """Install the checkout, with an extra if one is named. False if the environment has just that already."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    fingerprint = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "osa.stamp", *([VENV / f"osa-{extra}.stamp"] if extra else [])]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == fingerprint for stamp in stamps):
        return False
    if not succeeds("pip", "--version", quietly=True):
        make_environment()
    print("Installing what OSA needs. The first time, this takes a minute or two.", flush=True)
    target = f".[{extra}]" if extra else "."
    options = ["--quiet", "--disable-pip-version-check", "--prefer-binary"]
    if not sys.dont_write_bytecode:
        options.append("--no-compile")  # Python compiles the few modules that are used, as they are.
    if not succeeds("pip", "install", *options, "--editable", target):
        sys.exit("The installation failed, as pip says above. Check the network, then run this again.")
    for stamp in stamps:
        stamp.write_text(fingerprint)
    return True


def make_environment() -> None:
    print(f"Making a virtual environment in {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(f"Could not make {VENV}. Is the folder writable? Debian and Ubuntu also need python3-venv.")


def get_chromium() -> None:
    """The browser tests use a Chromium on PATH or, failing that, Playwright's own."""
    if any(map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))):
        return
    print("There is no chromium on PATH, so the browser tests will use Playwright's.", flush=True)
    if not succeeds("playwright", "install", "chromium"):
        sys.exit("Playwright could not download Chromium. Install it yourself, on PATH, and run this again.")


def check(quick: bool) -> int:
    """Run every check even if one fails, so that one run shows all there is to mend."""
    with subprocess.Popen(COMPILE):  # On another core meanwhile, so that no test waits for it.
        passed = {"ruff": succeeds("ruff", "check", "."), "mypy": succeeds("mypy")}
    passed["pytest"] = succeeds(*PYTEST, *(("-m", "not slow") if quick else ()))
    failed = [name for name, fine in passed.items() if not fine]
    print(f"Failed: {', '.join(failed)}." if failed else "All checks passed.")
    return 1 if failed else 0


def serve(options: dict[str, int | None]) -> int:
    command = [str(PYTHON), "-m", "osa"]
    for flag, value in options.items():
        command += [] if value is None else [flag, str(value)]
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
