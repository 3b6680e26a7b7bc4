"""Datasets as JSON text, each kept once however many scenarios use it."""

import hashlib
import sqlite3

from osa.store.database import Database, StoreError


class Datasets:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, key: str) -> str:
        with self._database.reading() as db:
            row = db.execute("SELECT json FROM datasets WHERE key = ?", (key,)).fetchone()
        if row is None:
            raise StoreError("That data has since been deleted.")
        return str(row["json"])


def key_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def put(db: sqlite3.Connection, text: str) -> str:
    key = key_of(text)
    db.execute("INSERT OR IGNORE INTO datasets VALUES (?, ?)", (key, text))
    return key


def drop_unused(db: sqlite3.Connection) -> None:
    """Plans too, since they hold names."""
    db.execute("DELETE FROM plans WHERE key IN (SELECT key FROM plans EXCEPT SELECT plans FROM steps)")
    db.execute(
        """DELETE FROM datasets WHERE key IN (
            SELECT key FROM datasets
            EXCEPT SELECT dataset FROM workspaces EXCEPT SELECT dataset FROM steps
            EXCEPT SELECT dataset FROM scenarios EXCEPT SELECT dataset FROM jobs)"""
    )
