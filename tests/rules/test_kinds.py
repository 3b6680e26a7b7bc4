"""A kind is one entry, and a shape that nobody knows is an error."""

import ast
from dataclasses import dataclass
from pathlib import Path

import pytest

import osa
from osa.analysis.assessment import assess
from osa.files import load, write_workbook
from osa.rules import shaping
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import KINDS, PIN
from osa.rules.shapes import Relation
from osa.solver.translating import instance_of

SOURCE = Path(osa.__file__).parent


def test_a_new_kind_that_needs_adjacency_works_from_a_file_to_its_sentence(monkeypatch):
    entry = Kind(
        "not_next_to", "Not next to", "Two entities are not in adjacent rooms.",
        "not be next to {target}", 10, Refers.ENTITY, Refers.ENTITY,
        shaping.related(Relation.ADJACENT, False), spellings="out of earshot of",
    )  # fmt: skip
    monkeypatch.setitem(KINDS, entry.name, entry)
    tables = {
        "rooms.csv": "room,area\n101,10\n102,10\n103,9\n",
        "staff.csv": "name,size\nAnn,10\nBo,10\n",
        "rules.csv": "kind,subject,target\nOut of earshot of,Ann,Bo\n",
    }
    dataset = load([(name, text.encode()) for name, text in tables.items()]).dataset
    problem = dataset.problem()

    (broken,) = assess(problem, {"Ann": "101", "Bo": "102"}).broken
    assert broken.summary == "Ann should not be next to Bo, but is in room 101 while Bo is in room 102"
    result = osa.solve(problem)
    assert result.status is osa.Status.OPTIMAL and set(result.plan.values()) == {"101", "103"}
    settings = osa.Settings({entry.name: osa.Mode.HARD}, {entry.name: 3})
    assert load([("plan.xlsx", write_workbook(dataset, settings, result))]).settings == settings


def test_a_shape_that_is_not_known_is_neither_scored_nor_dropped(monkeypatch):
    @dataclass(frozen=True)
    class Sunny:
        entity: str

    sunny = shaping.Shaping(Sunny, lambda _, rule: Sunny(rule.subject))
    monkeypatch.setitem(KINDS, "sun", Kind("sun", "", "", "", 1, Refers.ENTITY, Refers.NOTHING, sunny))
    problem = osa.Problem((osa.Room("1", 1),), (osa.Entity("a", 1),), (osa.Constraint("sun", "a"),))
    with pytest.raises(AssertionError, match="Sunny"):
        osa.score(problem, {"a": "1"})
    with pytest.raises(AssertionError, match="Sunny"):
        instance_of(problem)


def comparisons_by_name(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare):
            inside = list(ast.walk(node))
            words = {getattr(each, "attr", None) or getattr(each, "id", None) for each in inside}
            texts = {each.value for each in inside if isinstance(each, ast.Constant)}
            if words & {"kind", "KINDS"} and (texts & {*KINDS, PIN.name} or "PIN" in words):
                yield ast.unparse(node)


def test_only_the_rules_own_folder_compares_kinds_by_name():
    assert list(comparisons_by_name("rule.kind in ('stay', 'x')"))
    files = (path for path in SOURCE.rglob("*.py") if SOURCE / "rules" not in path.parents)
    assert not [found for path in files for found in comparisons_by_name(path.read_text(encoding="utf-8"))]
