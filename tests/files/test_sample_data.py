"""The samples are what their descriptions promise."""

import threading

import pytest
from small_problems import first_answer

from osa import solve
from osa.files import SAMPLES, load_paths
from osa.planning.result import Status
from osa.planning.scorer import score
from osa.planning.settings import Settings
from osa.rules.kinds import KINDS
from osa.rules.rule import Mode, Origin
from sample_data import generate, generate_drawn, generate_open_plan


@pytest.mark.parametrize("key", SAMPLES)
def test_workbook_csv_files_and_generator_agree(key, tmp_path):
    if drawn := {"drawn_office": generate_drawn, "open_plan": generate_open_plan}.get(key):
        drawn.write(tmp_path / key)
    else:
        generate.write(tmp_path, key, getattr(generate, key)())
    problem = load_paths([SAMPLES[key].path]).dataset.problem()
    for path in (SAMPLES[key].path.with_suffix(""), tmp_path / SAMPLES[key].path.name):
        assert load_paths([path]).dataset.problem() == problem


@pytest.mark.parametrize("key", SAMPLES)
def test_each_has_a_plan_as_given(key):
    problem, stop = SAMPLES[key].load().dataset.problem(), threading.Event()
    assert solve(problem, on_progress=lambda found: found.plan and stop.set(), stop=stop).score.valid


def test_the_open_plan_office_has_every_desk_on_its_drawing_and_opens_with_rules():
    problem = SAMPLES["open_plan"].load().dataset.problem()
    assert len({(problem.room[d.room].floor, d.x, d.y) for d in problem.desks if d.x is not None}) == 150
    assert sum(not entity.current_desk for entity in problem.entities) == 8
    assert problem.levels == ("Division", "Department", "Team")
    assert any(rule.origin is Origin.SUGGESTION for rule in problem.constraints)


def test_the_hybrid_company_fits_on_three_floors_only_because_desks_are_shared():
    problem = SAMPLES["hybrid"].load().dataset.problem()
    desks = sum(room.seats for room in problem.rooms if room.floor != "3")
    busiest = max(sum(entity.is_in(day) for entity in problem.entities) for day in problem.days)
    assert busiest <= desks < len(problem.entities)
    assert score(problem, problem.today).valid


@pytest.mark.slow
def test_the_department_has_none_with_every_kind_hard():
    problem = Settings(dict.fromkeys(KINDS, Mode.HARD)).apply(SAMPLES["department"].load().dataset.problem())
    assert first_answer(problem).status is Status.INFEASIBLE


def test_the_move_has_newcomers_and_people_on_a_floor_that_closes():
    problem = SAMPLES["move"].load().dataset.problem()
    homeless = [problem.entity[id] for id in score(problem, problem.today).homeless]
    assert {e.group for e in homeless if not e.current_room} == {"Data"}
    assert {problem.room[e.current_room].floor for e in homeless if e.current_room} == {"3"}
