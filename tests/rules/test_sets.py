"""Rules that name many at once, and the kinds that measure an amount. Each amount is worked out in place."""

from dataclasses import replace

import pytest

from osa import Constraint, Entity, Mode, Problem, Room, Settings, score
from osa.model import Distance
from osa.planning.distances import BUILDING, DOOR_TO_DOOR, STOREY
from osa.rules.members import with_yielded
from osa.rules.register import UnknownName

ROOMS = (
    Room("N1", 20, "1", "North", adjacent=("N2",), type="Office", x=0, y=0),
    Room("N2", 30, "1", "North", type="Lab", x=30, y=40, columns={"Wing": "East"}),
    Room("N3", 40, "2", "North", type="Office"),
    Room("S1", 50, "2", "South", type="Lab"),
)
ENTITIES = (
    Entity("a", 5, "Ann", "Sales", role="Sales Director", columns={"Contract": "Visitor"}),
    Entity("b", 5, "Bo", "Sales", role="Clerk"),
    Entity("c", 5, "Cy", "sales ", role="Clerk", columns={"Contract": "Staff"}),
    Entity("d", 5, "Di", "Legal", role="Director"),
    Entity("e", 5, "Ed"),
)
NO_SPACE = {"underuse": 0, "overuse": 0}
CATALOGUE = Problem(ROOMS, ENTITIES).catalogue


def rule(kind, subject, *targets, **others):
    return Constraint(kind, subject, targets, **others)


def scored(constraint, where, **parts):
    """`where` lists the rooms of a, b, c… in turn."""
    problem = Problem(
        **{"rooms": ROOMS, "entities": ENTITIES, "weights": NO_SPACE, **parts}, constraints=(constraint,)
    )
    return score(problem, dict(zip(problem.entity, where.split(), strict=False)))


def amounts(constraint, where, **parts):
    return {
        v.constraint.subject: pytest.approx(v.amount) for v in scored(constraint, where, **parts).violations
    }


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("group: Sales", "abc"),
        ("GROUP:sales", "abc"),
        ("role: Director", "d"),
        ("role: *Director*", "ad"),
        ("role: S*r", "a"),
        ("Contract: Visitor", "a"),
        ("Sales", "abc"),
        ("Director", "d"),
        ("everyone", "abcde"),
        ("everyone except Sales", "de"),
    ],
)
def test_names_of_entities(name, ids):
    assert CATALOGUE.entities_named(name) == set(ids)


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("type: Lab", "N2 S1"),
        ("floor: 2", "N3 S1"),
        ("floor: North/2", "N3"),
        ("building: North", "N1 N2 N3"),
        ("Wing: East", "N2"),
    ],
)
def test_names_of_rooms(name, ids):
    assert CATALOGUE.rooms_named(name) == set(ids.split())


def test_each_stands_for_every_value_but_blanks():
    assert CATALOGUE.entities.each("each group") == ["group: Sales", "group: Legal"]
    assert CATALOGUE.entities.each("each Contract") == ["Contract: Visitor", "Contract: Staff"]
    assert CATALOGUE.rooms.each("each floor") == ["floor: North/1", "floor: North/2", "floor: South/2"]
    assert CATALOGUE.rooms.each("each building") == ["building: North", "building: South"]
    assert CATALOGUE.rooms.each("each room") == ["N1", "N2", "N3", "S1"]


def test_an_id_wins_and_a_name_of_both_a_group_and_a_role_is_refused():
    catalogue = Problem(ROOMS, (*ENTITIES, Entity("Sales", 1), Entity("f", 1, group="Clerk"))).catalogue
    assert catalogue.entities_named("Sales") == {"Sales"}
    with pytest.raises(UnknownName, match="both a group and a role"):
        catalogue.entities_named("Clerk")


def test_an_unknown_name_comes_with_the_nearest():
    with pytest.raises(ValueError, match="the nearest is 'group: Sales'"):
        Problem(ROOMS, ENTITIES, (rule("own_rooms", "group: Sails"),))


def test_each_member_that_fails_costs_the_weight_once():
    assert scored(rule("not_sharing", "Sales"), "N1 N1 N2 N3 N3").penalty == 2 * 50
    assert scored(rule("allocation", "everyone", "type: Lab"), "N1 N2 S1 N3 N3").penalty == 3 * 20
    assert scored(rule("non_allocation", "each group", "floor: 2"), "N1 N2 S1 N3 N3").penalty == 2 * 10


@pytest.mark.parametrize(
    ("kind", "rooms", "broken"),
    [
        ("same_room", "N1 N1 N2", "c"),
        ("adjacency", "N1 N2 N3", "c"),
        ("group_by", "N3 N1 N2", "a"),
        ("not_same_room", "N1 N1 N2", "ab"),
        ("away_from", "N3 N1 N2", "bc"),
    ],
)
def test_a_set_as_target_means_any_other_member_or_none(kind, rooms, broken):
    assert amounts(rule(kind, "Sales", "Sales"), rooms) == dict.fromkeys(broken, 1)
    assert amounts(rule(kind, "d", "Legal"), "N1 N1 N1 N1") == {}  # There is no other member.


def test_a_rule_about_everyone_and_everyone_holds_its_target_once():
    entities = tuple(Entity(str(n), 1) for n in range(300))
    problem = Problem(ROOMS, entities, (rule("same_room", "everyone", "everyone"),))
    assert (len(problem.asked), len({id(shape.members) for _, shape in problem.asked})) == (300, 1)


@pytest.mark.parametrize(
    ("rooms", "amount"),
    [
        ("N1 N2 N1 N1 N2", 0),
        ("N1 N2 N1 N3 N3", 2 + 0 + 1),
        ("N1 N2 N1 N3 S1", 2 + 1 + 2),
        ("N1 N3 S1 S1 N3", 3 + 2 + 2),
    ],
)
def test_keep_together_counts_those_off_the_floor_and_outside_the_building_and_further_floors(rooms, amount):
    assert scored(rule("keep_together", "everyone"), rooms).penalty == 8 * amount


def test_keep_together_counts_people_and_a_machine_as_one():
    entities = (Entity("a", 1, people=4), Entity("b", 1, people=3), Entity("c", 1, people=0))
    assert amounts(rule("keep_together", "everyone"), "N1 N3 N1", entities=entities) == {"everyone": 3 + 1}
    assert amounts(rule("keep_together", "everyone"), "N1 N1 N3", entities=entities) == {"everyone": 1 + 1}


def test_own_rooms_counts_rooms_shared_with_anyone_outside():
    each = rule("own_rooms", "each group")
    assert amounts(each, "N1 N1 N2 N1 N2") == {"group: Sales": 2, "group: Legal": 1}
    assert scored(each, "N1 N1 N2 N1 N2").penalty == 2 * 3
    assert scored(each, "N1 N1 N2 N3 S1").penalty == 0


def test_within_is_the_mean_over_pairs_beyond_the_limit():
    # N1 and N2 are 50 m apart. Of the three pairs within Sales, two cross.
    assert amounts(rule("within", "Sales"), "N1 N1 N2") == {"Sales": 100 / 3 - 15}
    assert amounts(rule("within", "Sales", "d", limit=10), "N1 N1 N2 N1") == {"Sales": 50 / 3 - 10}
    assert amounts(rule("within", "Sales", "d", limit=20), "N1 N1 N2 N1") == {}
    # Ann is in both sets, and makes no pair with herself.
    assert amounts(rule("within", "a", "Sales", limit=0), "N1 N1 N2") == {"a": 50 / 2}


def distance(where, *table, **parts):
    distances = tuple(Distance(*row) for row in table)
    return scored(rule("within", "a", "b", limit=0), where, distances=distances, **parts).penalty


def test_the_table_of_distances_wins_in_either_direction_and_the_finest_row_first():
    table = [
        ("building: South", "building: North", 500),
        ("floor: North/1", "floor: South/2", 300),
        ("S1", "N2", 7),
    ]
    assert [distance(rooms, *table) for rooms in ("N2 S1", "S1 N2", "S1 N1", "N3 S1")] == [7, 7, 300, 500]
    assert distance("N1 N2", *table) == 50
    assert distance("N1 N1", ("floor: North/1", "floor: North/1", 9)) == 0


def test_distance_is_estimated_with_the_stated_allowances():
    assert distance("N1 N3") == 25 + STOREY
    assert distance("N3 S1") == STOREY + BUILDING
    numbered = tuple(Room(id, 9) for id in ("9", "11", "10"))
    assert distance("9 11", rooms=numbered) == 2 * DOOR_TO_DOOR


def test_vacate_costs_the_available_area_while_anyone_is_there_and_it_stays_unused():
    each = rule("vacate", "each floor")
    assert amounts(each, "N1 N1 N1 N1 S1") == {"floor: North/1": 20 + 30, "floor: South/2": 50}
    closed = (ROOMS[0], replace(ROOMS[1], available=False), *ROOMS[2:])
    assert amounts(each, "N1", rooms=closed) == {"floor: North/1": 20}
    assert scored(rule("vacate", "S1"), "N3 N3 N3 N3 N3", weights={}).penalty == 140 - 25


def test_vacate_takes_a_cost_over_the_mean_cost_of_a_square_metre():
    rooms = tuple(
        replace(room, cost=cost) for room, cost in zip(ROOMS, (7000, 3000, 2000, 2000), strict=True)
    )
    assert amounts(rule("vacate", "each room"), "N1 S1", rooms=rooms) == {"N1": 70, "S1": 20}  # 100 a m².


def test_a_choice_costs_its_rank_and_hard_means_one_of_them():
    choice = rule("choice", "a", "N1", "N2", "N3")
    assert [scored(choice, room).penalty for room in ("N1", "N2", "N3", "S1")] == [0, 3, 6, 9]
    assert [
        scored(replace(choice, mode=Mode.HARD), room, entities=ENTITIES[:1]).valid for room in ("N3", "S1")
    ] == [True, False]
    assert with_yielded((), [Entity("a", 1, choices=("N1", "N2", "N3"))]) == (choice,)


def test_days_share_a_seat_and_space_is_the_mean_over_five_days():
    room = (Room("R", 10, seats=1),)

    def week(*days):
        entities = (Entity("a", 8, days=("Mon", "Tue")), Entity("b", 6, days=days))
        problem = Problem(
            room, entities, with_yielded(room, entities, [rule("capacity", "R"), rule("not_sharing", "a")])
        )
        return score(problem, {"a": "R", "b": "R"})

    apart, overlapping = week("Wed"), week("Tue", "Wed")
    assert apart.valid
    assert apart.parts == pytest.approx(
        {"underuse": (2 + 2 + 4 + 10 + 10) / 5, "overuse": 0, "not_sharing": 50}
    )
    assert not overlapping.valid
    assert overlapping.parts["underuse"] == pytest.approx((2 + 0 + 4 + 10 + 10) / 5)
    assert (overlapping.parts["overuse"], overlapping.parts["capacity"]) == pytest.approx((2 * 4 / 5, 10))


def test_a_row_that_splits_gives_members_in_its_group_or_one_named_after_it():
    members = Entity("Sales", 30, people=3).split_up()
    assert [(m.id, m.size, m.people, m.group) for m in members] == [
        (f"Sales#{n}", 10, 1, "Sales") for n in (1, 2, 3)
    ]
    assert {member.group for member in Entity("Field", 8, group="Sales", people=2).split_up()} == {"Sales"}
    assert amounts(rule("keep_together", "Sales"), "N1 N2 N3", entities=members) == {"Sales": 1 + 1}


def test_a_hard_rule_has_no_price_and_one_member_can_be_made_hard_alone():
    problem = Problem(ROOMS, ENTITIES, (rule("keep_together", "each group"),), NO_SPACE)
    plan = dict(zip("abcde", ["N1", "N1", "N3", "N3", "S1"], strict=True))
    hard = score(Settings({"keep_together": Mode.HARD}).apply(problem), plan)
    assert (hard.valid, hard.penalty) == (False, 0)
    sales, legal = problem.members(problem.constraints[0])
    assert [
        score(Settings().with_mode([one], Mode.HARD).apply(problem), plan).valid for one in (sales, legal)
    ] == [False, True]
