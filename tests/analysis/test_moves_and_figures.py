"""Split teams as counts, and the figures for days and choices."""

from osa.analysis.figures import choice_figures, choice_got, figures, week_figures
from osa.analysis.moves import MoveList
from osa.analysis.supply import Supply
from osa.model import Entity, Room
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.wording.parties import parties, spread

ROOMS = tuple(Room(id, 50, seats=2) for id in "ABCD")


def test_moves_are_counted_in_people_from_today_and_agree_with_the_headline():
    team = Entity("t", 5, "No. #1", people=5, current_room="A").split_up()
    others = (Entity("Desk", 3, people=3, current_room="B"), Entity("Plotter", 1, people=0, current_room="B"))
    problem = Problem(ROOMS, (*team, *others, Entity("Cy", 1)))
    plan = dict(zip(problem.entity, "ABBBCCCD", strict=False)) | {"Desk": "C", "Plotter": "C", "Cy": "D"}
    assert spread(parties(problem, problem.entity)[0], plan) == "No. #1: 3 in B, 1 in A, 1 in C"
    assert [
        (party.label, origin, to) for party, origin, to, *_ in MoveList(problem, problem.today, plan).lines
    ] == [
        ("3 of No. #1", "A", "B"),
        ("1 of No. #1", "A", "C"),
        ("Desk", "B", "C"),
        ("Plotter", "B", "C"),
        ("Cy", None, "D"),
    ]
    assert figures(problem, plan, score(problem, plan)).people_moving == 7
    assert MoveList(problem, problem.today, plan).summary == (
        "7 people move from today's rooms, 1 is new, and 1 stays put. 1 item moves without people."
    )


def test_the_busiest_day_and_the_desks_for_each_person():
    entities = (Entity("a", 1, people=6, days=("Mon", "Wed")), Entity("b", 1, people=4, days=("Wed", "Fri")))
    assert [figure.value for figure in week_figures(Supply(Problem(ROOMS, entities)))] == ["Wed: 10", "0.80"]
    assert week_figures(Supply(Problem(ROOMS, (Entity("a", 1),)))) == []


def test_choices_are_counted_by_rank_and_add_up_to_those_who_chose():
    choosers = tuple(Entity(id, 1, choices=("A", "B", "C", "D")) for id in "abcd")
    problem = Problem(ROOMS, (*choosers, Entity("e", 1, choices=("A",)), Entity("f", 1)))
    plan = dict(zip("abcdef", "AABDBA", strict=True))
    assert {figure.label: figure.value for figure in choice_figures(problem, plan)} == {
        "First choice": "2",
        "Second choice": "1",
        "Third choice": "0",
        "A later choice": "1",
        "No choice met": "1",
    }
    assert [choice_got(problem, plan, id) for id in "cef"] == ["second choice", "none of their choices", ""]
