"""Several settings solved in turn."""

from small_problems import first_answer

from osa import Settings, score
from osa.analysis.sweeps import share_points
from osa.files import SAMPLES
from osa.solver.sweep import sweep


def test_softening_never_shows_as_worse_in_a_sweep(monkeypatch):
    monkeypatch.setattr("osa.solver.sweep.solve", first_answer)
    problem = SAMPLES["department"].load().dataset.problem()
    points = share_points(problem, Settings(), "same_room", count=4)
    # First plans, which are not optimal, and the softest first, so only passing plans on can keep the order.
    snapshots = list(sweep(problem, points[::-1], seconds_each=3600))
    assert [sum(result is not None for result in results) for results in snapshots] == [1, 2, 3, 4]
    penalties = [result.penalty for result in snapshots[-1] if result.plan]
    assert len(penalties) > 1 and penalties == sorted(penalties)
    for point, result in zip(points[::-1], snapshots[-1], strict=True):
        assert result.plan is None or score(point.settings.apply(problem), result.plan) == result.score
