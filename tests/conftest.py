import os
from pathlib import Path

import pytest

INSTANCES = Path(os.environ.get("OSA_INSTANCES", Path(__file__).parents[2] / "shared" / "benchmarks"))

SLOW_FOLDERS = {"browser", "install", "jobs"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in SLOW_FOLDERS:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def instances():
    """The folder of public instances. They are other people's work, so the project does not hold them."""
    if not (INSTANCES / "known.csv").exists():
        reason = f"the public instances are not in {INSTANCES}; set OSA_INSTANCES to their folder"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return INSTANCES


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """No test touches the real user's scenarios."""
    monkeypatch.setenv("OSA_HOME", str(tmp_path / "home"))
