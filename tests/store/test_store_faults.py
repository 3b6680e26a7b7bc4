"""A store that cannot be used says why, and is left as it was."""

import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from osa.files import Dataset
from osa.planning.result import Status
from osa.planning.scorer import score
from osa.rules.rule import Mode
from osa.store import Phase, Purpose, Store, StoreError
from osa.store.database import FILE_NAME, FORMAT, unlimited

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX permissions and limits")


@pytest.fixture
def store(tmp_path):
    store = Store(tmp_path / "home")
    store.workspaces.update("w", lambda snapshot: snapshot, seen=0, author="tab", dataset="rooms " * 5000)
    return store


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute(statement)


def save_in_another_process(store, hindrance):
    """What the planner would be told when saving a large dataset."""
    program = f"""
import os, resource, sys
from pathlib import Path
from osa.store import Store, StoreError
os.chdir(sys.argv[1])
{hindrance}
store = Store(Path())
assert store.workspaces.get("w").revision == 1
try:
    store.workspaces.update("w", lambda snapshot: snapshot, seen=1, author="tab", dataset="x" * 2_000_000)
except StoreError as error:
    print(error)
"""
    root = Path(__file__).parents[2]
    command = [sys.executable, "-c", program, store.path.parent]
    return subprocess.run(command, cwd=root, stdout=subprocess.PIPE, text=True, check=True).stdout


@posix_only
def test_only_its_owner_can_read_it(store):
    assert stat.S_IMODE(store.path.stat().st_mode) == 0o600
    assert stat.S_IMODE(store.path.parent.stat().st_mode) == 0o700


@posix_only
def test_a_full_disk(store):
    before = store.workspaces.get("w")
    full = "resource.setrlimit(resource.RLIMIT_FSIZE, (300_000,) * 2)"
    assert "disk is full" in save_in_another_process(store, full)
    assert Store(store.path.parent).workspaces.get("w") == before


@posix_only
def test_a_read_only_folder_can_still_be_read(store):
    before = store.path.read_bytes()
    store.path.chmod(0o444)
    store.path.parent.chmod(0o555)
    # Permissions do not bind root, so the child gives up its rights.
    drop_root = ""
    if os.geteuid() == 0:
        drop_root = "os.chroot('.'); os.setuid(65534)"
    try:
        assert "read-only" in save_in_another_process(store, drop_root)
    finally:
        store.path.parent.chmod(0o700)
    assert store.path.read_bytes() == before


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="set OSA_HOME to another"):
        Store(tmp_path / "file" / "home")


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"Dear all, this is no database. " * 100,
        lambda content: content[: len(content) // 2],
        lambda content: content[:4096] + bytes(8192) + content[12288:],
    ],
    ids=["other file", "cut short", "pages wiped"],
)
def test_a_damaged_file(store, damage):
    damaged = damage(store.path.read_bytes())
    store.path.write_bytes(damaged)
    with pytest.raises(StoreError, match="is damaged"):
        Store(store.path.parent)
    assert store.path.read_bytes() == damaged


def test_an_old_sqlite_is_named_before_anything_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(StoreError, match=r"needs SQLite 3\.35"):
        Store(tmp_path / "home")
    assert not (tmp_path / "home").exists()


def test_long_windows_paths_take_the_form_that_has_no_limit():
    deep = r"\Estates" * 30
    assert unlimited(r"C:\Estates") == r"C:\Estates"
    assert unlimited("C:" + deep) == unlimited(r"\\?\C:" + deep) == r"\\?\C:" + deep
    assert unlimited(r"\\server\share" + deep) == r"\\?\UNC\server\share" + deep


def test_a_damaged_record(store):
    run_sql(store.path, "UPDATE workspaces SET snapshot = '{\"settings\": 1'")
    with pytest.raises(StoreError, match="is damaged"):
        store.workspaces.get("w")


def test_a_newer_format_is_refused_even_by_a_server_already_running(store):
    run_sql(store.path, f"PRAGMA user_version = {FORMAT + 1}")
    before = store.path.read_bytes()
    for use in (lambda: Store(store.path.parent), lambda: store.remember("key", "value")):
        with pytest.raises(StoreError, match="newer version"):
            use()
    assert store.path.read_bytes() == before


def test_the_first_format_still_opens(tmp_path):
    """format-1.sqlite3 stands for planners' own stores: never write it anew."""
    shutil.copy(Path(__file__).with_name("format-1.sqlite3"), tmp_path / FILE_NAME)
    store = Store(tmp_path)
    (scenario,) = store.scenarios.all()
    snapshot = store.scenarios.get(scenario.id)
    problem = snapshot.settings.apply(Dataset.from_json(store.datasets.get(snapshot.dataset)).problem())
    assert scenario.name == "Without room 3"
    assert snapshot.settings.kind_modes == {"not_sharing": Mode.HARD}
    assert snapshot.plan == {"Ann": "1", "Bo": "2", "Cy": "2"}
    assert score(problem, snapshot.plan).penalty == 11

    (workspace,) = store.workspaces.recent()
    failed = store.workspaces.get(workspace.id).snapshot.failed.result
    assert (failed.status, len(failed.explanation.conflict)) == (Status.INFEASIBLE, 2)
    assert [step.name for step in store.workspaces.history(workspace.id)] == ["Solved", "Solved", "Opened"]
    assert store.jobs.latest(workspace.id, Purpose.SWEEP).phase is Phase.DONE
    store.scenarios.copy(scenario.id)
