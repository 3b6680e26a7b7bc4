import pytest
from made_up_work import OFFICE, Planner


@pytest.fixture
def planner():
    planner = Planner()
    planner.upload(**OFFICE)
    return planner
