"""Work saved under a name. All browsers share these, so only opening one is a step."""

from osa.session.bench import Actions
from osa.store import Saved, Snapshot


class Scenarios(Actions):
    def all(self) -> list[Saved]:
        """Latest first."""
        return self._bench.store.scenarios.all()

    def state_of(self, id: str) -> Snapshot:
        return self._bench.store.scenarios.get(id)

    def save(self, name: str) -> bool:
        with self._bench.tab.reporting():
            self._bench.store.scenarios.save(name, self._bench.snapshot)
            return True
        return False

    def open(self, scenario: Saved) -> bool:
        with self._bench.tab.reporting():
            snapshot = self.state_of(scenario.id)
            return self._bench.step(f"Opened the scenario {scenario.name}", lambda _: snapshot)
        return False

    def rename(self, scenario: Saved, name: str) -> None:
        with self._bench.tab.reporting():
            self._bench.store.scenarios.rename(scenario.id, name)

    def copy(self, scenario: Saved) -> None:
        with self._bench.tab.reporting():
            self._bench.store.scenarios.copy(scenario.id)

    def delete(self, scenario: Saved) -> None:
        with self._bench.tab.reporting():
            self._bench.store.scenarios.delete(scenario.id)
