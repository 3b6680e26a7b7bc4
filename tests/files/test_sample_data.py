"""The samples are what their descriptions promise."""

import pytest

from osa import solve
from osa.domain.kinds import KINDS
from osa.domain.model import Mode
from osa.domain.result import Status
from osa.domain.scorer import score
from osa.domain.settings import Settings
from osa.files import SAMPLES, load_paths
from sample_data import generate


@pytest.mark.parametrize("key", SAMPLES)
def test_workbook_csv_files_and_generator_agree(key, tmp_path):
    generate.write(tmp_path, key, getattr(generate, key)())
    problem = SAMPLES[key].load().dataset.problem()
    for path in (SAMPLES[key].path.with_suffix(""), tmp_path / f"{key}.xlsx"):
        assert load_paths([path]).dataset.problem() == problem


@pytest.mark.parametrize("key", SAMPLES)
def test_each_has_a_plan_as_given(key):
    assert solve(SAMPLES[key].load().dataset.problem(), time_limit=4).score.valid


def test_the_department_has_none_with_every_kind_hard():
    problem = Settings(dict.fromkeys(KINDS, Mode.HARD)).apply(SAMPLES["department"].load().dataset.problem())
    assert solve(problem, time_limit=10).status is Status.INFEASIBLE


def test_the_move_has_newcomers_and_people_on_a_floor_that_closes():
    problem = SAMPLES["move"].load().dataset.problem()
    homeless = [problem.entity[id] for id in score(problem, problem.today).homeless]
    assert {e.group for e in homeless if not e.current_room} == {"Data"}
    assert {problem.room[e.current_room].floor for e in homeless if e.current_room} == {"3"}
