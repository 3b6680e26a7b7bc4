"""Records to JSON and back. Written out field by field, since this is the file format."""

import json
import math
from typing import Any

from osa.analysis.spare_space import Broken, Closure, Savings, Scope, Verdict
from osa.analysis.sweeps import Point
from osa.model import Floor, Unit
from osa.planning.result import Explanation, Result, Status
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Mode, TwinKey, key_of, rule_id
from osa.store.records import (
    Attempt,
    Found,
    Purpose,
    SavingsTask,
    Snapshot,
    SolveTask,
    SweepTask,
    Task,
    TrialTask,
)

Json = Any


_ATTEMPTS = ("planned", "previous", "failed")


def dump_snapshot(snapshot: Snapshot) -> str:
    return json.dumps({"settings": _from_settings(snapshot.settings)} | _from_attempts(snapshot))


def dump_settings(settings: Settings) -> str:
    return json.dumps(_from_settings(settings))


def load_settings(text: str) -> Settings:
    return _to_settings(json.loads(text))


def dump_without_plans(snapshot: Snapshot) -> str:
    return json.dumps({"settings": _from_settings(snapshot.settings)})


def dump_plans(snapshot: Snapshot) -> str:
    return json.dumps(_from_attempts(snapshot))


def load_snapshot(dataset: str | None, text: str, plans: str | None = None) -> Snapshot:
    data = json.loads(text) | json.loads(plans or "{}")
    attempts = (data[name] and _to_attempt(data[name]) for name in _ATTEMPTS)
    return Snapshot(dataset or "", _to_settings(data["settings"]), *attempts)


def _from_attempts(snapshot: Snapshot) -> Json:
    attempts = {name: getattr(snapshot, name) for name in _ATTEMPTS}
    return {name: attempt and _from_attempt(attempt) for name, attempt in attempts.items()}


def dump_task(task: Task) -> str:
    data: Json = {
        "purpose": task.purpose,
        "title": task.title,
        "dataset": task.dataset,
        "settings": _from_settings(task.settings),
        "seconds": task.seconds,
        "start": task.start and dict(task.start),
    }
    match task:
        case SolveTask():
            data |= {"fallback": task.fallback and dict(task.fallback), "completes": task.completes}
        case TrialTask():
            data |= {"insisting": _from_settings(task.insisting), "bound": _finite(task.bound)}
        case SweepTask():
            points = [[point.label, _from_settings(point.settings)] for point in task.points]
            data |= {"points": points, "kind": task.kind}
    return json.dumps(data)


def load_task(text: str) -> Task:
    data = json.loads(text)
    if data["purpose"] == Purpose.TRIAL and "insisting" not in data:
        # Earlier formats gave what is insisted on as the settings, and format 1 gave no others.
        own = data.get("baseline") or data["settings"] | {"modes": []}
        data |= {"insisting": data["settings"], "settings": own}
    common = data["title"], data["dataset"], _to_settings(data["settings"]), data["seconds"], data["start"]
    match Purpose(data["purpose"]):
        case Purpose.SOLVE:
            return SolveTask(*common, fallback=data.get("fallback"), completes=data.get("completes", ""))
        case Purpose.TRIAL:
            return TrialTask(*common, insisting=_to_settings(data["insisting"]), bound=data.get("bound"))
        case Purpose.SWEEP:
            points = tuple(Point(label, _to_settings(settings)) for label, settings in data["points"])
            return SweepTask(*common, points=points, kind=data["kind"])
        case Purpose.SAVINGS:
            return SavingsTask(*common)


def dump_found(found: Found) -> str:
    if isinstance(found, Savings):
        return json.dumps(_from_savings(found))
    return json.dumps([result and _from_result(result) for result in found])


def load_found(text: str) -> Found:
    data = json.loads(text)
    return _to_savings(data) if isinstance(data, dict) else tuple(each and _to_result(each) for each in data)


def _finite(number: float | None) -> float | None:
    return number if number is not None and math.isfinite(number) else None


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
        modes={rule_id(*key): Mode(mode) for key, mode in data["modes"]},
        own_weights={rule_id(*key): weight for key, weight in data["own_weights"]},
        pins=data["pins"],
        available=data["available"],
    )


def _from_attempt(attempt: Attempt) -> Json:
    return {
        "dataset": attempt.dataset,
        "settings": _from_settings(attempt.settings),
        "result": _from_result(attempt.result),
        "edited": attempt.by_hand,
    }


def _to_attempt(data: Json) -> Attempt:
    # Formats 1 and 2 marked every plan that came from a workbook too. Those have no dataset.
    by_hand = data["edited"] if "edited" in data else data["by_hand"] and bool(data["dataset"])
    return Attempt(data["dataset"], _to_settings(data["settings"]), _to_result(data["result"]), by_hand)


def _from_result(result: Result) -> Json:
    return {
        "status": result.status,
        "plan": None if result.plan is None else dict(result.plan),
        "desks": result.desks and dict(result.desks),
        "bound": _finite(result.bound),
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
        desks=data.get("desks"),
    )


def _from_explanation(explanation: Explanation) -> Json:
    return {
        "conflict": [_from_constraint(c) for c in explanation.conflict],
        "minimal": explanation.minimal,
        "soften": [_from_constraint(c) for c in explanation.soften],
        "cheapest": explanation.cheapest,
        "witness": explanation.witness and dict(explanation.witness),
    }


def _to_explanation(data: Json) -> Explanation:
    conflict, soften = (tuple(_to_constraint(*c) for c in data[name]) for name in ("conflict", "soften"))
    return Explanation(conflict, data["minimal"], soften, data["cheapest"], data.get("witness"))


def _from_constraint(c: Constraint) -> Json:
    """What format 2 added is written only where there is any, so that older records keep their text."""
    more = [] if c.limit is None and c.of is None else [c.limit, c.of and _from_constraint(c.of)]
    return [c.id, c.mode, c.weight, *more]


def _to_constraint(
    key: Json, mode: str, weight: float | None, limit: float | None = None, of: Json = None
) -> Constraint:
    id = rule_id(*key)
    twin = id.number if isinstance(id, TwinKey) else 0
    return Constraint(*key_of(id), Mode(mode), weight, limit, of and _to_constraint(*of), twin=twin)


_LINE_AS_IT_IS = (
    "title", "area", "desks", "cost", "people", "reason", "moving", "overfull", "merit",
)  # fmt: skip


def _from_savings(savings: Savings) -> Json:
    lines = [
        {
            name: getattr(line, name)
            for name in (*_LINE_AS_IT_IS, "scope", "floors", "verdict", "broken", "pinned")
        }
        | {"changes": None if line.changes is None else dict(line.changes), "bound": _finite(line.bound)}
        for line in savings.lines
    ]
    return {
        "lines": lines,
        "area_unit": savings.area_unit,
        "has_today": savings.has_today,
        "share_done": savings.share_done,
    }


def _to_savings(data: Json) -> Savings:
    lines = tuple(
        Closure(
            scope=Scope(line["scope"]),
            floors=tuple(Floor(*floor) for floor in line["floors"]),
            verdict=Verdict(line["verdict"]),
            broken=tuple(Broken(*rule) for rule in line["broken"]),
            pinned=tuple(line.get("pinned", ())),
            **{name: line[name] for name in (*_LINE_AS_IT_IS, "changes", "bound")},
        )
        for line in data["lines"]
    )
    return Savings(lines, Unit(data["area_unit"]), data["has_today"], data["share_done"])
