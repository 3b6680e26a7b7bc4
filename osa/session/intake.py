"""The ways in: files and samples."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from osa.files import Dataset, InputError, Loaded, Turnover, load, turnover
from osa.files.building.reading import Reading
from osa.files.samples import Sample
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.kinds import kind_of
from osa.rules.rule import key_of
from osa.session.bench import Actions
from osa.session.data import Data
from osa.session.solving import Solving
from osa.store import Attempt, Purpose, Snapshot
from osa.wording.words import listing


@dataclass(frozen=True)
class Receipt:
    """What became of an upload. It holds for as long as the data stays as the upload left it."""

    dataset: str
    lines: list[str]
    refused: bool = False
    staff: Turnover | None = None


class Intake(Actions):
    def upload(self, files: Sequence[tuple[str, bytes]]) -> Receipt | None:
        """Files, each a name and its content. Nothing if the store refuses them."""
        bench, before = self._bench, self._bench.dataset
        with bench.tab.reporting():
            try:
                loaded = load(files, onto=before, recall=bench.store.recall)
            except InputError as error:
                return Receipt(bench.snapshot.dataset, list(map(str, error.faults)), refused=True)
            name = listing([name for name, _ in files], most=3)
            return self._replace(loaded, name) if loaded.is_new else self._update(loaded, name)
        return None

    def open_sample(self, sample: Sample) -> bool:
        """And solve it, as one step."""
        opened = self._start_afresh(f"Opened {sample.title}", sample.load().dataset, Snapshot(), sample.title)
        return opened and Solving(self._bench).complete_step()

    def clear(self) -> bool:
        return self._start_afresh("Cleared all data", Dataset(), Snapshot(), "no data")

    def _replace(self, loaded: Loaded, name: str) -> Receipt | None:
        lines, snapshot = list(loaded.changes), Snapshot(settings=loaded.settings or Settings())
        if loaded.plan:
            restored = Attempt("", snapshot.settings, Result(Status.FEASIBLE, loaded.plan), loaded.by_hand)
            snapshot = snapshot.after(restored)
            lines.append("The data, the settings and the plan are restored.")
        elif self._bench.dataset:
            lines.append("These files replace all the data and settings. Undo brings the old ones back.")
        is_export = loaded.settings is not None
        dataset = loaded.dataset if is_export else loaded.dataset.with_suggested()
        if not self._start_afresh(f"Opened {name}", dataset, snapshot, name):
            return None
        return Receipt(self._bench.snapshot.dataset, lines)

    def _update(self, loaded: Loaded, name: str) -> Receipt | None:
        bench, before = self._bench, self._bench.dataset
        if not Data(bench).complete(f"Uploaded {name}", loaded.dataset):
            return None
        after = bench.dataset
        lines = [*loaded.changes, *_orphans(bench.settings, before.reading, after.reading)]
        lines += [line for line in after.reading.set_aside if line not in before.reading.set_aside]
        if (staff := turnover(before, after)) and bench.snapshot.plan:
            lines.append("Your rules, pins and plan are kept. Solve brings the plan up to date.")
        return Receipt(bench.snapshot.dataset, lines, staff=staff)

    def _start_afresh(self, step: str, dataset: Dataset, snapshot: Snapshot, name: str) -> bool:
        """The old work stays in the history."""
        bench = self._bench
        if not bench.step(step, lambda _: snapshot, dataset=dataset.to_json(), called=name):
            return False
        with bench.tab.reporting():
            bench.store.jobs.discard(bench.tab.workspace, *Purpose)
        return True


def _orphans(settings: Settings, before: Reading, after: Reading) -> Iterator[str]:
    """The settings that name something which the newer files no longer hold."""
    was, now = (set(_unmatched(settings, each)) for each in (before, after))
    for what in dict.fromkeys(what for what, _ in sorted(now)):
        if names := sorted(name for kind, name in now - was if kind == what):
            yield f"{what} set aside, since they no longer match anything: {listing(names)}."


def _unmatched(settings: Settings, reading: Reading) -> Iterator[tuple[str, str]]:
    rooms, entities = {room.id for room in reading.rooms}, {entity.id for entity in reading.entities}
    for entity, room in settings.pins.items():
        if entity not in entities or room not in rooms:
            yield "Pins", f"{entity} in {room}"
    yield from (
        ("Closings and reopenings of rooms", room) for room in settings.available if room not in rooms
    )
    keys = {constraint.key for constraint in reading.constraints}
    if reading.problem and settings.modes:
        keys.update(member.key for member, _ in reading.problem.asked)
    for id in (*settings.modes, *settings.own_weights):
        if key_of(id) not in keys:
            yield "Switches and weights", f"{kind_of(id.kind).label} of {id.subject}"
