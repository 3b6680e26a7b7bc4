"""The store's datasets, kept once they are read, since reading a campus takes seconds."""

from collections import OrderedDict
from threading import Lock

from osa.files import Dataset, InputError
from osa.session.work import Work
from osa.store import Snapshot, Store, StoreError
from osa.store.datasets import key_of

_MOST_KEPT = 12


class Library:
    """One for a server, shared by all its tabs."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self._kept: OrderedDict[str, Dataset] = OrderedDict()
        self._lock = Lock()

    def dataset(self, key: str) -> Dataset:
        return self._read(key) if key else Dataset()

    def about_to_store(self, text: str) -> Dataset:
        """The dataset as it will be opened, so that what is worked out of it now need not be again."""
        return self._read(key_of(text), text)

    def work(self, snapshot: Snapshot) -> Work | None:
        """Nothing while the data is absent or faulty."""
        stated = self.dataset(snapshot.dataset).reading.problem
        return None if stated is None else Work(snapshot, stated)

    def _read(self, key: str, text: str = "") -> Dataset:
        with self._lock:
            if key not in self._kept:
                try:
                    self._kept[key] = Dataset.from_json(text or self.store.datasets.get(key))
                except InputError as error:
                    raise StoreError(str(error)) from error
            self._kept.move_to_end(key)
            if len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
            return self._kept[key]
