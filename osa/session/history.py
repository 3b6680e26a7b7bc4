"""Undo and Redo, going back further, and the work of other browsers."""

from osa.session.bench import Actions
from osa.store import Saved, Snapshot, Step

_WENT_BACK = "Went back to: "


class History(Actions):
    def steps(self) -> list[Step]:
        """Latest first."""
        return self._bench.store.workspaces.history(self._bench.tab.workspace)

    def state_after(self, step: Step) -> Snapshot:
        return self._bench.store.workspaces.step(step.id)

    def undo_and_redo(self) -> tuple[Step | None, Step | None]:
        """The steps that they would take back, and take again."""
        return self._bench.store.workspaces.undo_and_redo(self._bench.tab.workspace)

    def undo(self) -> bool:
        bench = self._bench
        with bench.tab.reporting():
            return self._tell("Undone", bench.store.workspaces.undo(bench.tab.workspace, **bench.signature))
        return False

    def redo(self) -> bool:
        bench = self._bench
        with bench.tab.reporting():
            return self._tell("Redone", bench.store.workspaces.redo(bench.tab.workspace, **bench.signature))
        return False

    def go_back(self, to: Step) -> bool:
        """This is a step too, so Undo returns from there."""
        bench, name = self._bench, _WENT_BACK + to.name.removeprefix(_WENT_BACK)
        with bench.tab.reporting():
            bench.arrive(
                bench.store.workspaces.go_back(bench.tab.workspace, to.id, step=name, **bench.signature)
            )
            return True
        return False

    def other_work(self) -> list[Saved]:
        return [
            each for each in self._bench.store.workspaces.recent() if each.id != self._bench.tab.workspace
        ]

    def delete_work(self, other: Saved) -> None:
        with self._bench.tab.reporting():
            self._bench.store.workspaces.delete(other.id)

    def _tell(self, what: str, step: Step | None) -> bool:
        bench = self._bench
        bench.arrive(bench.store.workspaces.get(bench.tab.workspace))
        if step:
            bench.tab.news.append(f"{what}: {step.name}")
        return step is not None
