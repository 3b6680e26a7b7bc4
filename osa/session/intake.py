"""The ways in: files and samples."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field

from osa.files import Dataset, InputError, Loaded, Turnover, load
from osa.files.building.reading import Reading
from osa.files.newer.renaming import Renaming
from osa.files.newer.succession import Doubt
from osa.files.samples import Sample
from osa.model import Plan
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.kinds import kind_of
from osa.rules.rule import Origin, key_of
from osa.rules.selectors import at_desk
from osa.session.bench import Actions
from osa.session.data import Data
from osa.session.renaming import renamed
from osa.session.solving import Solving
from osa.store import Attempt, Purpose, Snapshot, datasets
from osa.wording.words import counted, listing

_RECEIPT = "receipt"


@dataclass(frozen=True)
class Receipt:
    """What became of an upload. It holds for as long as the data stays as the upload left it."""

    dataset: str
    lines: list[str]
    refused: bool = False
    changes: list[dict[str, str]] = field(default_factory=list)
    """A row for each who joined, left or changed, and for each match that was not exact."""
    doubts: Sequence[Doubt] = ()
    """Nothing is loaded until the same files come with the planner's word on these."""


class Intake(Actions):
    def upload(self, files: Sequence[tuple[str, bytes]], replaces: bool | None = None) -> Receipt | None:
        """Files, each a name and its content. Nothing if the store refuses them.

        `replaces`: the answer to the doubts of an earlier receipt.
        """
        bench, before = self._bench, self._bench.dataset
        with bench.tab.reporting():
            try:
                loaded = load(files, onto=before, recall=bench.store.recall, replaces=replaces)
            except InputError as error:
                return Receipt(bench.snapshot.dataset, list(map(str, error.faults)), refused=True)
            if loaded.doubts and replaces is None:
                return Receipt(bench.snapshot.dataset, [], doubts=loaded.doubts)
            name = listing([name for name, _ in files], most=3)
            return self._replace(loaded, name) if loaded.is_new else self._update(loaded, name)
        return None

    def last_update(self) -> Receipt | None:
        """That of the newer files which made the data what it is, if any did."""
        saved = self._bench.recall(_RECEIPT)
        receipt = Receipt(**json.loads(saved)) if saved else None
        return receipt if receipt and receipt.dataset == self._bench.snapshot.dataset else None

    def open_sample(self, sample: Sample) -> bool:
        """And solve it, as one step."""
        opened = self._start_afresh(f"Opened {sample.title}", sample.load().dataset, Snapshot(), sample.title)
        return opened and Solving(self._bench).complete_step()

    def clear(self) -> bool:
        return self._start_afresh("Cleared all data", Dataset(), Snapshot(), "no data")

    def _replace(self, loaded: Loaded, name: str) -> Receipt | None:
        lines, snapshot = list(loaded.changes), Snapshot(settings=loaded.settings or Settings())
        if loaded.plan:
            restored = Attempt(
                "",
                snapshot.settings,
                Result(Status.FEASIBLE, loaded.plan, desks=loaded.desks),
                loaded.by_hand,
            )
            snapshot = snapshot.after(restored)
            lines.append("The data, the settings and the plan are restored.")
        elif self._bench.dataset:
            lines.append("These files replace all the data and settings. Undo brings the old ones back.")
        is_export = loaded.settings is not None
        dataset = loaded.dataset
        if not is_export:
            dataset = dataset.with_aim(dataset.usual_aim).with_suggested()
        if not self._start_afresh(f"Opened {name}", dataset, snapshot, name):
            return None
        return Receipt(self._bench.snapshot.dataset, lines)

    def _update(self, loaded: Loaded, name: str) -> Receipt | None:
        bench, before = self._bench, self._bench.dataset
        was, change = bench.snapshot, loaded.turnover
        text = Data(bench).completed(loaded.dataset).to_json()
        after = bench.library.about_to_store(text).reading
        renaming, following = Renaming.of_ids(change), bench.following(text)

        def updated(snapshot: Snapshot) -> Snapshot:
            return following(renamed(snapshot, renaming) if renaming else snapshot)

        now, old = updated(was), set(_unmatched(was.settings, before.reading))
        lines = [*loaded.changes, *_orphans(set(_unmatched(now.settings, after)) - old)]
        lines += [line for line in after.set_aside if line not in before.reading.set_aside]
        if loaded.changes and (kept := list(_kept(was, before.reading, now, after))):
            advice = " Solve brings the plan up to date." if change and was.plan else ""
            lines.insert(0, f"Kept: {listing(kept)}.{advice}")
        receipt = Receipt(datasets.key_of(text), lines, changes=list(_rows(change)))
        # Files that change nothing are no step, and leave the last receipt standing.
        is_step = receipt.dataset != was.dataset
        remember = {bench.own_key(_RECEIPT): json.dumps(asdict(receipt))} if is_step else {}
        return receipt if bench.step(f"Uploaded {name}", updated, dataset=text, remember=remember) else None

    def _start_afresh(self, step: str, dataset: Dataset, snapshot: Snapshot, name: str) -> bool:
        """The old work stays in the history."""
        bench = self._bench
        if not bench.step(step, lambda _: snapshot, dataset=dataset.to_json(), called=name):
            return False
        with bench.tab.reporting():
            bench.store.jobs.discard(bench.tab.workspace, *Purpose)
        return True


def _kept(was: Snapshot, before: Reading, now: Snapshot, after: Reading) -> Iterator[str]:
    """'3 of 3 pins'. Rules are not read while the data has faults, and so cannot be counted."""
    old, new = _in_force(was, before), _in_force(now, after)
    for noun, count in old.items():
        if count and not (noun == "rule" and after.faults):
            yield f"{min(new[noun], count):,} of {counted(count, noun)}"


def _in_force(snapshot: Snapshot, reading: Reading) -> dict[str, int]:
    rooms, entities = {room.id for room in reading.rooms}, {entity.id for entity in reading.entities}
    places = _places(reading)

    def placed(plan: Plan) -> int:
        return sum(entity in entities and room in places for entity, room in plan.items())

    return {
        "pin": placed(snapshot.settings.pins),
        "rule": sum(rule.origin is not Origin.SUGGESTION for rule in reading.listed),
        "closing": sum(not is_open and id in rooms for id, is_open in snapshot.settings.available.items()),
        "place": placed(snapshot.plan or {}),
    }


def _places(reading: Reading) -> set[str]:
    """All that a pin may name."""
    return {*(room.id for room in reading.rooms), *map(at_desk, reading.desk_rows)}


def _rows(change: Turnover) -> Iterator[dict[str, str]]:
    yield from ({"Name": e.label, "Change": "Joined", "Team": e.group} for e in change.joined)
    yield from ({"Name": e.label, "Change": "Left", "Was": e.group} for e in change.left)
    for entity, old in change.changed_team:
        yield {"Name": entity.label, "Change": "Changed team", "Team": entity.group, "Was": old}
    for entity, people in change.resized:
        yield {"Name": entity.label, "Change": f"From {people:g} to {entity.people:g} people"}
    for was, now, how in change.inexact():
        yield {"Name": now, "Change": f"Recognised by {how}", "Was": was}


def _orphans(unmatched: set[tuple[str, str]]) -> Iterator[str]:
    """The settings that name something which the newer files no longer hold."""
    for what in sorted({what for what, _ in unmatched}):
        names = sorted(name for kind, name in unmatched if kind == what)
        yield f"{what} set aside, since they no longer match anything: {listing(names)}."


def _unmatched(settings: Settings, reading: Reading) -> Iterator[tuple[str, str]]:
    rooms, entities = {room.id for room in reading.rooms}, {entity.id for entity in reading.entities}
    places = _places(reading)
    for entity, room in settings.pins.items():
        if entity not in entities or room not in places:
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
