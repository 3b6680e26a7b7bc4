"""Records to JSON and back. Written out field by field, since this is the file format."""

import json
import math
from collections.abc import Iterable
from typing import Any

from osa.domain.model import Constraint, ConstraintKey, Mode
from osa.domain.result import Explanation, Result, Status
from osa.domain.settings import Settings
from osa.domain.sweeps import Point
from osa.store.records import Attempt, Purpose, Snapshot, Task

Json = Any


def dump_snapshot(snapshot: Snapshot) -> str:
    return json.dumps(
        {
            "settings": _from_settings(snapshot.settings),
            "planned": snapshot.planned and _from_attempt(snapshot.planned),
            "previous": snapshot.previous and _from_attempt(snapshot.previous),
            "failed": snapshot.failed and _from_attempt(snapshot.failed),
        }
    )


def load_snapshot(dataset: str | None, text: str) -> Snapshot:
    data = json.loads(text)
    attempts = (data[name] and _to_attempt(data[name]) for name in ("planned", "previous", "failed"))
    return Snapshot(dataset or "", _to_settings(data["settings"]), *attempts)


def dump_task(task: Task) -> str:
    return json.dumps(
        {
            "purpose": task.purpose,
            "title": task.title,
            "dataset": task.dataset,
            "settings": _from_settings(task.settings),
            "points": [[point.label, _from_settings(point.settings)] for point in task.points],
            "seconds": task.seconds,
            "start": task.start and dict(task.start),
            "kind": task.kind,
            "fallback": task.fallback and dict(task.fallback),
        }
    )


def load_task(text: str) -> Task:
    data = json.loads(text)
    points = tuple(Point(label, _to_settings(settings)) for label, settings in data["points"])
    return Task(
        Purpose(data["purpose"]),
        data["title"],
        data["dataset"],
        _to_settings(data["settings"]),
        data["seconds"],
        data["start"],
        points,
        data["kind"],
        data.get("fallback"),
    )


def dump_results(results: Iterable[Result | None]) -> str:
    return json.dumps([result and _from_result(result) for result in results])


def load_results(text: str) -> tuple[Result | None, ...]:
    return tuple(data and _to_result(data) for data in json.loads(text))


def _from_settings(settings: Settings) -> Json:
    return {
        "kind_modes": dict(settings.kind_modes),
        "weights": dict(settings.weights),
        "modes": list(settings.modes.items()),
        "own_weights": list(settings.own_weights.items()),
        "pins": dict(settings.pins),
        "available": dict(settings.available),
    }


def _to_settings(data: Json) -> Settings:
    return Settings(
        kind_modes={kind: Mode(mode) for kind, mode in data["kind_modes"].items()},
        weights=data["weights"],
        modes={_to_key(*key): Mode(mode) for key, mode in data["modes"]},
        own_weights={_to_key(*key): weight for key, weight in data["own_weights"]},
        pins=data["pins"],
        available=data["available"],
    )


def _to_key(kind: str, subject: str, targets: list[str]) -> ConstraintKey:
    return ConstraintKey(kind, subject, tuple(targets))


def _from_attempt(attempt: Attempt) -> Json:
    return {
        "dataset": attempt.dataset,
        "settings": _from_settings(attempt.settings),
        "result": _from_result(attempt.result),
        "by_hand": attempt.by_hand,
    }


def _to_attempt(data: Json) -> Attempt:
    return Attempt(
        data["dataset"], _to_settings(data["settings"]), _to_result(data["result"]), data["by_hand"]
    )


def _from_result(result: Result) -> Json:
    return {
        "status": result.status,
        "plan": None if result.plan is None else dict(result.plan),
        "bound": result.bound if result.bound is not None and math.isfinite(result.bound) else None,
        "seconds": result.seconds,
        "explanation": result.explanation and _from_explanation(result.explanation),
    }


def _to_result(data: Json) -> Result:
    return Result(
        Status(data["status"]),
        data["plan"],
        bound=data["bound"],
        seconds=data["seconds"],
        explanation=data["explanation"] and _to_explanation(data["explanation"]),
    )


def _from_explanation(explanation: Explanation) -> Json:
    return {
        "conflict": [[c.key, c.mode, c.weight] for c in explanation.conflict],
        "minimal": explanation.minimal,
        "soften": [[c.key, c.mode, c.weight] for c in explanation.soften],
        "cheapest": explanation.cheapest,
        "witness": explanation.witness and dict(explanation.witness),
    }


def _to_explanation(data: Json) -> Explanation:
    conflict, soften = (
        tuple(Constraint(*_to_key(*key), Mode(mode), weight) for key, mode, weight in data[name])
        for name in ("conflict", "soften")
    )
    return Explanation(conflict, data["minimal"], soften, data["cheapest"], data.get("witness"))
