"""Whatever the editor's lists offer makes a rule that reads back as it was written."""

import pytest
from made_up_data import dataset_of

from osa.analysis.outcomes import outcomes
from osa.planning.scorer import score
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS
from osa.ui.constraints.draft import Draft, is_about_rooms
from osa.ui.constraints.picks import Pick, PickLists

FIRM = dataset_of(
    rooms=[
        ("room", "building", "floor", "desks", "type", "Wing", "adjacent"),
        ("1", "North", 1, 1, "Office", "East", "2"),
        ("2", "North", 2, 9, "Open plan", "East", ""),
        ("3", "South", 1, 4, "Open plan", "West", ""),
    ],
    entities=[
        ("entity", "name", "department", "job title", "people", "split", "current room", "Cost code"),
        ("1", "Ann", "R&D; Labs", "Sales Director", 1, "", "1", "A:1"),
        ("2", "Ann", "Legal", "Legal Director", 1, "", "2", "A:1"),
        ("3", "Helpdesk", "Legal", "Agent", 3, "yes", "3", "B"),
    ],
)
LISTS = PickLists(FIRM.problem())


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_every_pick_makes_a_rule_that_is_kept_and_worded(kind):
    subjects = [pick for pick in LISTS.subjects if pick.is_rooms == is_about_rooms(kind)]
    offered = {Refers.ROOMS: LISTS.rooms, Refers.FEATURES: LISTS.features, Refers.NOTHING: {}}
    targets = [(pick.name,) for pick in offered.get(kind.target, LISTS.entities)] or [()]
    pairs = [*((subject, targets[0]) for subject in subjects), *((subjects[0], each) for each in targets[1:])]
    drafts = [Draft(kind.name, subject, targets=each, limit=30) for subject, each in pairs]
    assert [Draft.from_json(draft.to_json()) for draft in drafts] == drafts

    dataset = FIRM.with_rules([draft.rule(FIRM.problem()) for draft in drafts])
    problem = dataset.problem()
    assert dataset.reading.listed == tuple(draft.rule(FIRM.problem()) for draft in drafts)
    for told in outcomes(problem, problem.today, score(problem, problem.today)):
        assert "#" not in " ".join((told.summary, told.standing, *(line.text for line in told.breaches())))


@pytest.mark.parametrize(
    ("typed", "pick"),
    [
        ("team legal", Pick("group: Legal")),
        ("role: *Sales*", Pick("role: *Sales*")),
        ("floor: 1", Pick("floor: 1", True)),
        ("type: Ofice", Pick("type: Ofice", True)),
    ],
)
def test_typed_words_find_their_pick_or_stay_as_typed(typed, pick):
    assert LISTS.typed(typed, LISTS.subjects) == pick
