"""A dataset as the store keeps it. Later releases must open it, so keys may be added but never changed."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from osa.files import migration
from osa.files.building.decisions import Decisions
from osa.files.building.inputs import Inputs
from osa.files.building.taken import taken_from_dict
from osa.files.drawings import drawings_from_json, drawings_to_json
from osa.files.faults import Fault, InputError
from osa.files.packing import DAMAGE
from osa.files.table import Correction, Layout, Table
from osa.model.adjacency import Adjacency
from osa.rules.aim import Aim

FORMAT = 3

Data = TypeVar("Data", bound=Inputs)


def to_json(inputs: Inputs, decisions: Decisions) -> str:
    stored = {
        "format": FORMAT,
        "tables": [_table_to_dict(table) for table in inputs.tables],
        "only": dict(inputs.only),
        "adjacency": inputs.adjacency,
        "size": inputs.size,
        "split": inputs.split,
        "gone": sorted(inputs.gone),
        "dismissed": sorted(inputs.dismissed),
        "left_behind": dict(inputs.left_behind),
        "drawings": drawings_to_json(inputs.drawings),
        "workplaces": dict(inputs.ticks),
        "aim": inputs.aim,
        "weights": dict(inputs.weights),
        "vintage": inputs.vintage,
        "taken": inputs.taken,
        "decisions": decisions.to_dict(),
    }
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))


def from_json(cls: type[Data], content: str) -> Data:
    try:
        stored = json.loads(content)
        is_newer = stored["format"] > FORMAT
        data = None if is_newer else _data(cls, stored)
    except DAMAGE:
        raise InputError([Fault("The saved data is damaged. Upload the files again.")]) from None
    if data is None:
        raise InputError([Fault("This data was saved by a newer version of OSA. Upgrade to open it.")])
    return data


def _data(cls: type[Data], stored: Mapping[str, Any]) -> Data:
    data = cls(
        tables=tuple(map(_table_from_dict, stored["tables"])),
        only={column: tuple(values) for column, values in stored["only"].items()},
        adjacency=stored["adjacency"] and Adjacency(stored["adjacency"]),
        size=stored.get("size"),
        split=stored.get("split", False),
        ticks={str(label): bool(tick) for label, tick in stored.get("workplaces", {}).items()},
        aim=Aim(stored["aim"]) if stored.get("aim") else None,
        weights={str(kind): float(weight) for kind, weight in stored.get("weights", {}).items()},
        gone=frozenset(stored.get("gone", ())),
        dismissed=frozenset(stored.get("dismissed", ())),
        left_behind=dict(stored.get("left_behind", {})),
        drawings=drawings_from_json(stored.get("drawings", "[]")),
    )
    if stored["format"] < FORMAT:
        return migration.decided(data, stored.get("edition"))
    decisions, taken = Decisions.from_dict(stored["decisions"]), taken_from_dict(stored["taken"])
    return replace(data, vintage=int(stored["vintage"]), taken=taken, decisions=decisions)


def _table_to_dict(table: Table) -> dict[str, Any]:
    layout = table.layout.to_dict()
    return {
        "file": table.file,
        "sheet": table.sheet,
        "rows": table.rows,
        "layout": layout,
        "banners": table.banners,
        "corrections": list(table.corrections.items()),
    }


def _table_from_dict(stored: Mapping[str, Any]) -> Table:
    rows, layout = tuple(map(tuple, stored["rows"])), Layout.from_dict(stored["layout"])
    table = Table(stored["file"], stored["sheet"], rows, layout, tuple(stored.get("banners", ())))
    return replace(table, corrections={row: Correction(*each) for row, each in stored.get("corrections", ())})
