"""Datasets for tests and timings."""

import csv
import io
import random

from osa.files import Dataset, load


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def dataset_of(**tables):
    return load([(f"{name}.csv", as_csv(rows)) for name, rows in tables.items()]).dataset


def stored(server, workspace):
    """The dataset that a workspace holds now."""
    return Dataset.from_json(server.store.datasets.get(server.snapshot(workspace).dataset))


THREE_ROOMS = {
    "rooms": [("room", "area", "floor"), ("101", 12, 1), ("102", 20, 1), ("201", 10, 2)],
    "entities": [("entity", "size"), ("Ann", 10), ("Bo", 10), ("Cy", 11)],
    "constraints": [("kind", "subject", "target"), ("not_sharing", "Ann", ""), ("same_room", "Ann", "Bo")],
}
"""11 m² is always unused, and Ann cannot both be alone (50) and share with Bo (10): the best is 21."""


def campus(people):
    """Uneven sizes and tangled wishes: a plan comes at once, and a proof never does."""
    draw = random.Random(0)
    rooms = [("room", "area", "floor", "building", "adjacent")]
    for i in range(people * 4 // 5):
        beside = f"R{i - 1}" if i % 25 else ""
        rooms.append((f"R{i}", draw.randint(90, 260) / 10, i // 25 % 5, f"Block {i // 125 + 1}", beside))
    entities = [("entity", "size", "name", "group", "head")]
    constraints = [("kind", "subject", "target")]
    for i in range(people):
        entities.append(
            (f"E{i}", draw.randint(60, 210) / 10, f"Person {i}", f"Team {i // 10}", f"E{i // 10 * 10}")
        )
        kind = draw.choice(["not_sharing", "same_room", "adjacency", "away_from"])
        other = "" if kind == "not_sharing" else f"E{(i + draw.randint(1, 40)) % people}"
        constraints.append((kind, f"E{i}", other))
    return dataset_of(rooms=rooms, entities=entities, constraints=constraints)
