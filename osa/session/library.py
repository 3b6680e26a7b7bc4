"""The store's datasets, kept once they are read, since reading a campus takes seconds."""

from functools import lru_cache

from osa.files import Dataset, InputError
from osa.session.work import Work
from osa.store import Snapshot, Store, StoreError

_MOST_KEPT = 12


class Library:
    """One for a server, shared by all its tabs."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.dataset = lru_cache(_MOST_KEPT)(self._read)

    def work(self, snapshot: Snapshot) -> Work | None:
        """Nothing while the data is absent or faulty."""
        stated = self.dataset(snapshot.dataset).reading.problem
        return None if stated is None else Work(snapshot, stated)

    def _read(self, key: str) -> Dataset:
        if not key:
            return Dataset()
        try:
            return Dataset.from_json(self.store.datasets.get(key))
        except InputError as error:
            raise StoreError(str(error)) from error
