"""Taking a team to another floor: where it lands, what it breaks, and by how much it does not fit."""

import osa
from osa.model import Entity, Floor, Room, Unit
from osa.model.organisation import TEAM
from osa.rules.rule import Constraint, Mode
from osa.session.restacking import Block, Restacking
from osa.session.work import Work
from osa.store import Snapshot

DESKS = {"1 East": 8, "1 Office": 1, "2 East": 3, "2 North": 4, "2 South": 6, "2 Office": 1}
ROOMS = tuple(Room(id, desks, id[0], seats=desks) for id, desks in DESKS.items())
FIRST, SECOND = Floor("", "1"), Floor("", "2")


def team(name, count, room, **more):
    return [Entity(f"{name} {room} {n}", 1, group=name, current_room=room, **more) for n in range(count)]


def move(people, swap="", rules=()):
    """Of Tax, from the first floor to the second."""
    work = Work(Snapshot(), osa.Problem(ROOMS, tuple(people), tuple(rules), unit=Unit.DESKS))
    return Restacking(work, TEAM, Block(FIRST, "Tax"), Block(SECOND, swap))


def rooms(restacking):
    return set(restacking.proposal.places.values())


def test_a_team_takes_as_few_rooms_as_it_can_and_the_smallest_that_will_do():
    assert rooms(move(team("Tax", 4, "1 East"))) == {"2 North"}
    assert rooms(move(team("Tax", 8, "1 East"))) == {"2 South", "2 East"}


def test_a_part_of_a_team_joins_the_rest():
    joining = move([*team("Tax", 2, "1 East"), *team("Tax", 2, "2 South")])
    assert (rooms(joining), joining.deed) == ({"2 South"}, "2 of Tax to floor 2")


def test_it_says_by_how_much_a_team_does_not_fit_and_gives_nobody_an_office():
    crowded = move([*team("Tax", 8, "1 East"), *team("Law", 6, "2 South")])
    assert crowded.proposal is None
    assert crowded.shortfalls == [
        "Tax does not fit on floor 2: 1 of 8 would have no desk. 1 private office stays free."
    ]


def test_a_swap_frees_the_desks_of_the_other_team():
    swap = move([*team("Tax", 8, "1 East"), *team("Law", 6, "2 South")], "Law")
    assert swap.deed == "Tax to floor 2, and Law to floor 1"
    assert rooms(swap) == {"2 South", "2 East", "1 East"} and not swap.proposal.overfull


def test_whoever_has_an_office_gets_one_or_is_named():
    head = team("Tax", 1, "1 Office")
    assert rooms(move(head)) == {"2 Office"}
    assert move([*head, *team("Law", 1, "2 Office")]).harms == [
        "No private office is free for Tax 1 Office 0"
    ]


def test_desks_are_shared_with_those_who_are_in_on_other_days():
    people = [*team("Tax", 6, "1 East", days=("Mon",)), *team("Law", 6, "2 South", days=("Tue",))]
    assert rooms(move(people)) == {"2 South"}


def test_a_hard_rule_is_kept_where_the_floor_allows_and_else_is_told():
    people = [*team("Tax", 4, "1 East"), *team("Law", 4, "1 East")]

    def barred(where):
        return move(people, rules=[Constraint("non_allocation", "Tax", (where,), Mode.HARD)])

    assert rooms(barred("2 North")) == {"2 South"} and not barred("2 North").harms
    (harm,) = barred("floor: 2").harms
    assert harm.startswith("Breaks a hard rule: ") and "floor 2" in harm
