"""Snapshots saved under a name, shared by every browser."""

import sqlite3
import time
from itertools import count

from osa.store import codec, datasets
from osa.store.database import Database, StoreError
from osa.store.records import Saved, Snapshot


class Scenarios:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Saved]:
        """Latest first."""
        with self._database.reading() as db:
            rows = db.execute("SELECT id, name, time FROM scenarios ORDER BY id DESC")
            return [Saved(str(row["id"]), row["name"], row["time"]) for row in rows]

    def get(self, id: str) -> Snapshot:
        with self._database.reading() as db, self._database.decoding():
            row = _row(db, id)
            return codec.load_snapshot(row["dataset"], row["snapshot"])

    def save(self, name: str, snapshot: Snapshot) -> str:
        """Never overwrites: a name that is taken is refused."""
        with self._database.writing() as db:
            return _insert(db, _free(db, name), snapshot.dataset or None, codec.dump_snapshot(snapshot))

    def rename(self, id: str, name: str) -> None:
        with self._database.writing() as db:
            if name.strip() != _row(db, id)["name"]:
                db.execute("UPDATE scenarios SET name = ? WHERE id = ?", (_free(db, name), id))

    def copy(self, id: str) -> str:
        with self._database.writing() as db:
            row = _row(db, id)
            names = (f"{row['name']} ({number})" for number in count(2))
            return _insert(db, next(n for n in names if not _taken(db, n)), row["dataset"], row["snapshot"])

    def delete(self, id: str) -> None:
        with self._database.writing() as db:
            db.execute("DELETE FROM scenarios WHERE id = ?", (id,))
            datasets.drop_unused(db)


def _row(db: sqlite3.Connection, id: str) -> sqlite3.Row:
    row: sqlite3.Row | None = db.execute("SELECT * FROM scenarios WHERE id = ?", (id,)).fetchone()
    if row is None:
        raise StoreError("That scenario has been deleted.")
    return row


def _insert(db: sqlite3.Connection, name: str, dataset: str | None, snapshot: str) -> str:
    values = (name, time.time(), dataset, snapshot)
    return str(db.execute("INSERT INTO scenarios VALUES (NULL, ?, ?, ?, ?)", values).lastrowid)


def _taken(db: sqlite3.Connection, name: str) -> bool:
    return db.execute("SELECT 1 FROM scenarios WHERE name = ?", (name,)).fetchone() is not None


def _free(db: sqlite3.Connection, name: str) -> str:
    name = name.strip()
    if not name:
        raise StoreError("Give the scenario a name.")
    if _taken(db, name):
        raise StoreError(f"There is already a scenario called “{name}”. Choose another name.")
    return name
