"""The SQLite file: where it is, its transactions, and its failures in plain words."""

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from osa.store import schema
from osa.store.schema import APPLICATION_ID, FORMAT

OLDEST_SQLITE = (3, 35)
"""For RETURNING."""
FILE_NAME = "osa.sqlite3"


class StoreError(Exception):
    """The store cannot do what was asked and has changed nothing. The message is for the planner."""


def default_folder() -> Path:
    chosen = os.environ.get("OSA_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("osa", appauthor=False)


def unlimited(path: str) -> str:
    """An absolute Windows path, in the form that may pass 260 characters if it or its journal's would."""
    if len(path) < 240 or path.startswith("\\\\?\\"):
        return path
    return "\\\\?\\" + ("UNC" + path[1:] if path.startswith("\\\\") else path)


class Database:
    """Each transaction has a connection of its own, so any thread or process may use the file."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self._file = Path(unlimited(str(self.path.resolve()))) if os.name == "nt" else self.path
        if sqlite3.sqlite_version_info < OLDEST_SQLITE:
            raise StoreError(
                f"OSA needs SQLite {'.'.join(map(str, OLDEST_SQLITE))} or later to save your work, and this "
                f"Python has {sqlite3.sqlite_version}. Install a newer Python, or upgrade SQLite."
            )
        with self._explained():
            if not self._file.exists():
                self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._file.touch(mode=0o600)
            with self._transaction("DEFERRED") as db:
                if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                    raise self._damaged()
                blank = _is_blank(db)
            with self._transaction("IMMEDIATE" if blank else "DEFERRED") as db:
                if _is_blank(db):  # Again, since another server may have been first.
                    _run(db, schema.CREATE)
                self._check_format(db)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._explained(), self._transaction("DEFERRED") as db:
            if self._check_format(db) < FORMAT:
                _run(db, schema.AS_IF_UPGRADED)
            yield db

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        with self._explained(), self._transaction("IMMEDIATE") as db:
            # Upgraded by the first change and in its transaction, so that both happen or neither.
            if self._check_format(db) < FORMAT:
                _run(db, schema.UPGRADE)
            yield db

    @contextmanager
    def decoding(self) -> Iterator[None]:
        """Report a record that cannot be understood as damage."""
        try:
            yield
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise self._damaged() from error

    @contextmanager
    def _transaction(self, locking: str) -> Iterator[sqlite3.Connection]:
        # The default rollback journal, since WAL fails in read-only folders and on network drives.
        with closing(sqlite3.connect(self._file, timeout=20, isolation_level=None)) as db:
            db.row_factory = sqlite3.Row
            db.execute("PRAGMA foreign_keys = ON")
            db.execute("PRAGMA secure_delete = ON")
            db.execute("PRAGMA temp_store = MEMORY")
            db.execute(f"BEGIN {locking}")
            yield db
            db.execute("COMMIT")  # On an exception, closing rolls back.

    def _check_format(self, db: sqlite3.Connection) -> int:
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise self._damaged()
        if (found := int(db.execute("PRAGMA user_version").fetchone()[0])) > FORMAT:
            raise StoreError(
                f"Your saved work in {self.path} was written by a newer version of OSA, and has been left "
                "as it is. Upgrade OSA to open it, or set OSA_HOME to another folder."
            )
        return found

    def _damaged(self) -> StoreError:
        return StoreError(
            f"The file of saved work, {self.path}, is damaged, and has been left as it is. Put a backup in "
            "its place, or move it elsewhere to start afresh, and then restart OSA."
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._unwritable(error.strerror or str(error)) from error
        except sqlite3.DatabaseError as error:
            match getattr(error, "sqlite_errorcode", 0) & 0xFF:
                case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                    raise StoreError(
                        f"OSA cannot save to {self.path.parent}: the disk is full or failing. What was "
                        "saved before is safe. Free some space and try again."
                    ) from error
                case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                    raise self._unwritable("it is read-only or out of reach") from error
                case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                    raise StoreError(
                        f"Another program is holding {self.path}. Close it and try again."
                    ) from error
                case sqlite3.SQLITE_CORRUPT | sqlite3.SQLITE_NOTADB:
                    raise self._damaged() from error
            raise StoreError(f"OSA could not use {self.path} ({error}). Nothing was changed.") from error

    def _unwritable(self, reason: str) -> StoreError:
        return StoreError(
            f"OSA cannot save to {self.path.parent}: {reason}. What was saved before is safe. Make the "
            "folder writable, or set OSA_HOME to another one."
        )


def _run(db: sqlite3.Connection, statements: Iterable[str]) -> None:
    for statement in statements:
        db.execute(statement)


def _is_blank(db: sqlite3.Connection) -> bool:
    return db.execute("SELECT 1 FROM sqlite_master").fetchone() is None
