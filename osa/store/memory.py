"""Small things kept by name, such as the columns chosen for a set of headers."""

import sqlite3


def recall(db: sqlite3.Connection, key: str) -> str | None:
    row = db.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
    return None if row is None else str(row["value"])


def remember(db: sqlite3.Connection, key: str, value: str | None) -> None:
    """None forgets it."""
    if value is None:
        db.execute("DELETE FROM memory WHERE key = ?", (key,))
    else:
        db.execute("INSERT OR REPLACE INTO memory VALUES (?, ?)", (key, value))
