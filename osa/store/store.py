"""The store's parts, gathered behind one name."""

from pathlib import Path

from osa.store import memory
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
        """Keep a small preference that Undo leaves alone, such as the time limit."""
        with self._database.writing() as db:
            memory.remember(db, key, value)

    def recall(self, key: str) -> str | None:
        with self._database.reading() as db:
            return memory.recall(db, key)
