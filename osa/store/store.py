"""The store's parts, gathered behind one name."""

from pathlib import Path

from osa.store.database import Database, default_folder
from osa.store.datasets import Datasets
from osa.store.jobs import Jobs
from osa.store.scenarios import Scenarios
from osa.store.workspaces import Workspaces


class Store:
    """Created on first use. Anything here may raise `StoreError`."""

    def __init__(self, folder: Path | None = None) -> None:
        self._database = Database(folder or default_folder())
        self.path = self._database.path
        self.datasets = Datasets(self._database)
        self.workspaces = Workspaces(self._database)
        self.scenarios = Scenarios(self._database)
        self.jobs = Jobs(self._database, self.workspaces)

    def remember(self, key: str, value: str) -> None:
        """Keep a small preference, such as the columns chosen for a set of headers."""
        with self._database.writing() as db:
            db.execute("INSERT OR REPLACE INTO memory VALUES (?, ?)", (key, value))

    def recall(self, key: str) -> str | None:
        with self._database.reading() as db:
            row = db.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
        return None if row is None else str(row["value"])
