"""run.py with the real pyproject.toml, around a toy package so that its checks take a moment."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from served import ROOT

import run

TOY = {
    "README.md": "",
    "requirements.txt": "",
    "app.py": "",
    "pages/only.py": "",
    "osa/__init__.py": "",
    "osa/solver.py": "def warm_up() -> None:\n    pass\n",
    "osa/__main__.py": "import sys\n\nprint(sys.prefix, *sys.argv[1:])\n",
    "tests/test_toy.py": "def test_passes():\n    pass\n",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return tmp_path_factory.mktemp("launcher") / "a toy"


@pytest.fixture
def launch(project, offline):
    """Runs run.py with some files changed. The environment that it makes is kept between tests."""

    def start(*arguments, files=None, **environment):
        for name, text in (TOY | (files or {})).items():
            (project / name).parent.mkdir(parents=True, exist_ok=True)
            (project / name).write_text(text)
        for name in ("run.py", "pyproject.toml"):
            shutil.copy(ROOT / name, project)
        command = [sys.executable, project / "run.py", *arguments]
        for_a_toy = {"PYTEST_ADDOPTS": "", "PYTEST_XDIST_AUTO_NUM_WORKERS": "1"}
        env = os.environ | offline | for_a_toy | environment
        done = subprocess.run(command, env=env, capture_output=True, text=True)
        for name in (files or {}).keys() - TOY.keys():
            (project / name).unlink()
        assert "Traceback" not in done.stdout
        return done

    return start


def test_it_serves_from_its_own_environment_and_reinstalls_only_when_requirements_change(launch, project):
    assert launch("--port", "9000", "--threads", "1").stdout.endswith(
        f"{project / '.venv'} --port 9000 --threads 1\n"
    )
    assert "Installing" not in launch().stdout
    changed = launch(files={"requirements.txt": "platformdirs\n"})
    assert "Installing" in changed.stdout and changed.returncode == 0


def test_a_failed_installation_says_so_and_starts_nothing(launch, project):
    done = launch(files={"requirements.txt": "platformdirs<0\n"})
    assert done.returncode == 1
    assert "The installation failed" in done.stderr
    assert not done.stdout.endswith(".venv\n")


def test_test_passes_only_if_every_check_does(launch):
    slow = "import pytest\n\n\n@pytest.mark.slow\ndef test_fails():\n    raise ValueError\n"
    assert launch("test", "--quick", files={"tests/test_slow.py": slow}).returncode == 0
    faults = {
        "tests/test_slow.py": "import os\n\n" + slow,
        "app.py": 'number: int = "text"\n',
    }
    done = launch("test", files=faults)
    assert done.returncode == 1
    assert done.stdout.endswith("Failed: ruff, mypy, pytest.\n")


def test_test_says_what_to_do_when_no_chromium_can_be_had(launch):
    done = launch("test", files={"playwright.py": "raise SystemExit(1)"}, PATH="")
    assert done.returncode == 1
    assert "could not download Chromium. Install it yourself" in done.stderr


def test_it_says_which_python_a_machine_needs():
    intel_mac, other_mac = ("darwin", "x86_64"), ("darwin", "arm64")
    assert "3.11 or later, and this is 3.10" in run.python_fault((3, 10), other_mac)
    assert "Intel Mac" in run.python_fault((3, 14), intel_mac)
    assert run.python_fault((3, 13), intel_mac) is run.python_fault((3, 14), other_mac) is None


def test_a_deep_checkout_on_windows_keeps_its_environment_where_paths_are_short(monkeypatch):
    monkeypatch.setenv("LOCALAPPDATA", "local")
    near, deep = Path("osa"), Path("Estates/" * 12)
    assert run.environment_folder(near, windows=True) == near / ".venv"
    assert run.environment_folder(deep, windows=False) == deep / ".venv"
    one, other = (run.environment_folder(deep / name, windows=True) for name in "ab")
    assert one != other and one.parent == other.parent == Path("local", "osa")
