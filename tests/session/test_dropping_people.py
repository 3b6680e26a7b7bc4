"""Dropping people on a desk or a room: who goes where, and what is said beforehand."""

import osa
from osa.files import load
from osa.session.dropping import Drop
from osa.session.work import Work
from osa.store import Attempt, Snapshot

NORTH = {"A1": "Ann", "A2": "Bo", "A3": "", "A4": "Cy", "A5": "", "A6": ""}
SOUTH = {"B1": "Di", "B2": "Ed", "B3": "Flo", "B4": ""}
STAFF = "name,team,days\nAnn,Ops,\nBo,Ops,\nCy,Law,Mon\nDi,Tax,\nEd,Law,Tue\nFlo,Tax,\n"


def work(rules="", **settings):
    seats = [f"{desk},1,North,{who}" for desk, who in NORTH.items()]
    seats += [f"{desk},1,South,{who}" for desk, who in SOUTH.items()]
    files = {"seats.csv": "\n".join(["desk,floor,zone,occupant", *seats]), "staff.csv": STAFF}
    if rules:
        files["rules.csv"] = f"kind,subject,target,mode\n{rules}\n"
    problem = load([(name, text.encode()) for name, text in files.items()]).dataset.problem()
    chosen, found = osa.Settings(**settings), osa.Result(osa.Status.FEASIBLE, problem.today)
    return Work(Snapshot("data", chosen).after(Attempt("data", chosen, found)), problem)


def moved(drop):
    return {move.who: move.to_desk for move in drop.proposal.going}


def test_a_block_dropped_on_a_free_desk_takes_the_nearest_free_ones():
    drop = Drop(work(), ["Di", "Flo"], "North", "A3")
    assert moved(drop) == {"Di": "A3", "Flo": "A5"}
    assert drop.landing == ["A3", "A5"] and not drop.hard


def test_a_block_dropped_on_someone_trades_places_with_their_team():
    drop = Drop(work(), ["Ann", "Bo"], "South", "B1")
    assert moved(drop) == {"Ann": "B1", "Bo": "B3", "Di": "A1", "Flo": "A2"}
    assert drop.headline == "2 people to South, and 2 others to make way"


def test_a_block_keeps_its_teams_together_whatever_the_order_of_selecting():
    drop = Drop(work(), ["Di", "Ed", "Flo"], "North", "A5")
    assert moved(drop) == {"Ed": "A3", "Di": "A5", "Flo": "A6"}


def test_a_drop_on_a_room_takes_its_free_desk():
    assert moved(Drop(work(), ["Ann"], "South")) == {"Ann": "B4"}


def test_people_who_are_in_on_different_days_share_the_desk():
    drop = Drop(work(), ["Cy"], "South", "B2")
    assert moved(drop) == {"Cy": "B2"} and drop.proposal.assessment.desks["Ed"] == "B2"


def test_everyone_at_a_shared_desk_takes_the_one_that_is_freed():
    before = work()
    shared = Drop(before, ["Cy"], "South", "B2").proposal.assessment.found
    after = Work(before.snapshot.after(Attempt("data", before.settings, shared)), before.stated)
    assert moved(Drop(after, ["Ann"], "South", "B2")) == {"Ann": "B2", "Cy": "A1", "Ed": "A1"}


def test_a_hard_rule_and_the_pin_of_another_are_asked_about_but_ones_own_pin_is_not():
    ruled = work("allocation,Ann,North,hard", pins={"Di": "desk: B1", "Bo": "desk: A2"})
    broken, pinned = Drop(ruled, ["Ann"], "South", "B1").hard
    assert "Ann" in broken and "North" in broken
    assert pinned == "This moves Di, who had been pinned."
    assert not Drop(ruled, ["Bo"], "South", "B4").hard


def test_a_drop_that_leaves_someone_without_a_desk_is_asked_about():
    told = Drop(work(), ["Ann", "Bo"], "South").hard
    assert any(line.startswith("There is no desk for") for line in told)


def test_a_drop_that_cannot_be_made_says_why():
    closed = work(available={"South": False})
    for drop, why in (
        (Drop(closed, ["Ann"], "South", "B4"), "South is closed."),
        (Drop(work(), ["Ann"], "North", "A1"), "No change."),
        (Drop(work(), ["Ann"], "North"), "No change."),
        (Drop(work(), ["Gone"], "North", "A3"), "The data has changed since these people were picked up."),
    ):
        assert (drop.refusal, drop.proposal) == (why, None)
