"""Datasets that stored no decisions. tests/compatibility has those that the releases themselves made."""

import json

import pytest
from file_makers import closed, exported, files, never_guessing

from osa.files import Dataset, load
from osa.model import Unit

ROOMS = "room,area,seats,type\nA1,30,4,Office\nK,9,,Kitchen\nTotal,39,4,\n"
PEOPLE = "name,size,manager\nAnn Lee,9,\nBo Ng,9,Ann Lee (1042)\nCy Ro,9,Ann Lee (1042)\n"


def saved_by(release, rooms=ROOMS, entities=PEOPLE):
    stored = json.loads(load(files(rooms, entities)).dataset.to_json())
    tables = [table | {"layout": without(table["layout"], "sifting")} for table in stored["tables"]]
    older = without(stored, "decisions", "taken", "vintage") | {"format": release, "tables": tables}
    return json.dumps(older if release == 1 else older | {"edition": 2})


def without(stored, *keys):
    return {key: value for key, value in stored.items() if key not in keys}


def heads(dataset):
    return [entity.head for entity in dataset.problem().entities]


@pytest.mark.parametrize(("release", "shut", "head"), [(1, [], ""), (2, ["K"], "Ann Lee")])
def test_each_release_is_read_by_its_own_guesses_and_stays_so(release, shut, head):
    content = saved_by(release)
    with never_guessing():
        first = Dataset.from_json(content)
        for dataset in (
            first,
            Dataset.from_json(first.to_json()),
            load([("p.xlsx", exported(first))]).dataset,
        ):
            assert list(dataset.problem().room) == ["A1", "K"]
            assert (closed(dataset.problem()), heads(dataset)) == (shut, ["", head, head])
            assert dataset.is_outdated


def test_an_edit_does_not_read_the_rest_afresh():
    old = Dataset.from_json(saved_by(1))
    old = old.with_table(0, old.tables[0].with_records([{"room": "W", "area": 4.0, "type": "Toilet"}]))
    old = old.with_table(1, old.tables[1].with_records([{"entity": "Di Po", "size": 9.0}]))
    assert (closed(old.problem()), heads(old)) == (["W"], [""] * 4)


def test_the_better_reading_is_offered_and_says_what_it_changes():
    old = Dataset.from_json(Dataset.from_json(saved_by(1)).to_json())
    assert "Nobody would be seated in 1 room of type Kitchen." in old.reread_changes()
    new = old.reread()
    assert (new.is_outdated, closed(new.problem()), heads(new)[1]) == (False, ["K"], "Ann Lee")


def test_release_1_never_planned_by_desks():
    old = Dataset.from_json(saved_by(1, entities="name,team\nAnn,Sales\nBo,Sales\n"))
    assert old.reading.faults
    assert old.reread().problem().unit is Unit.DESKS
