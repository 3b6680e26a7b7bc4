"""What a planner expects of a plan under each aim, in small made-up offices."""

import io
import random

import openpyxl
import pytest
from file_makers import exported, files, saved

import osa
from osa.cli import main
from osa.files import Dataset, load
from osa.rules.aim import Aim
from osa.rules.rule import Constraint, Mode

ROOMS = (
    "room,floor,desks,type\n1A,1,6,Open plan\n1B,1,6,Open plan\n1X,1,1,Private office\n"
    "1Y,1,1,Private office\n2A,2,6,Open plan\n2B,2,6,Open plan\n"
)
HEADERS = "name,department,team,job title,manager,current room\n"


def staff(team, rooms, department="Trade", role="Clerk", manager=""):
    """Someone for each of the rooms. A dash is a newcomer."""
    return "".join(
        f"{team} {role} {n},{department},{team},{role},{manager},{room.strip('-')}\n"
        for n, room in enumerate(rooms.split())
    )


STAFF = HEADERS + (
    staff("Sales", "1X", role="Director")
    + staff("Sales", "1A 1A 1A 2A", manager="Sales Director 0")
    + staff("Export", "1B 1B 1B -")
    + staff("Legal", "2A 2A 2A -", "Services", manager="Sales Director 0")
    + staff("Audit", "2B 2B 2B", "Services")
)


def aimed(aim, rooms=ROOMS, people=STAFF):
    return load(files(rooms, people), aim=aim).dataset


def planned(dataset):
    """The plan, and who moves in it."""
    problem = dataset.problem()
    result = osa.solve(problem)
    assert result.status == "optimal"
    return result.plan, {id for id, room in problem.today.items() if result.plan[id] != room}


def test_with_nothing_asked_nobody_moves_and_newcomers_join_their_teams():
    plan, moved = planned(aimed(Aim.LEAST_MOVES))
    assert (moved, plan["Export Clerk 3"], plan["Legal Clerk 3"]) == (set(), "1B", "2A")


@pytest.mark.parametrize("seed", range(12))
def test_no_single_move_pays_in_any_occupied_office(seed):
    """By area, with rooms too small for those in them, teams scattered and managers far away."""
    rng = random.Random(seed)
    rooms = "room,floor,area\n" + "".join(f"R{n},{n % 3},{rng.choice([8, 30, 90])}\n" for n in range(9))
    people = "name,size,team,manager,current room\n" + "".join(
        f"P{n},{rng.choice([4, 9])},T{rng.randrange(6)},P{rng.randrange(2)},R{rng.randrange(9)}\n"
        for n in range(14)
    )
    problem = aimed(Aim.LEAST_MOVES, rooms, people).problem()
    today = osa.score(problem, problem.today).penalty
    for id, here in problem.today.items():
        for room in problem.room.keys() - {here}:
            assert osa.score(problem, {**problem.today, id: room}).penalty > today


def test_what_is_asked_takes_a_whole_team_along_rather_than_split_it():
    asked = Constraint("allocation", "Audit Clerk 0", ("floor: 1",), Mode.HARD)
    _, moved = planned(aimed(Aim.LEAST_MOVES).with_rules([asked]))
    assert moved == {f"Audit Clerk {n}" for n in range(3)}


def test_teams_are_united_but_a_manager_alone_moves_nobody():
    _, moved = planned(aimed(Aim.TEAMS))
    assert moved == {"Sales Clerk 3"}


def test_afresh_a_move_costs_nothing_but_the_director_keeps_an_office():
    dataset = aimed(Aim.AFRESH)
    assert not any(member.kind == "stay" for member, _ in dataset.problem().asked)
    assert planned(dataset)[0]["Sales Director 0"] in ("1X", "1Y")


@pytest.mark.parametrize("aim", Aim)
def test_a_free_office_goes_to_a_new_director_and_never_to_a_joiner(aim):
    rooms = "room,floor,desks,type\n1A,1,2,Open plan\n2A,2,2,Open plan\n" + "".join(
        f"{id},1,1,Private office\n" for id in "XYZ"
    )
    people = HEADERS + staff("Sales", "X -", role="Director") + staff("Sales", "1A 1A -")
    plan, _ = planned(aimed(aim, rooms, people))
    assert {id for id, room in plan.items() if room in "XYZ"} == {"Sales Director 0", "Sales Director 1"}


def test_one_move_spares_a_new_professor_the_students_room():
    rooms = "room,desks,type\nX,1,Single office\nY,1,Single office\nS,2,Shared office\nP,4,PGR room\n"
    people = HEADERS + "".join(
        staff("Ecology", places, role=role)
        for role, places in (("Professor", "X Y -"), ("Postdoc", "S S"), ("Student", "P P P"))
    )
    plan, moved = planned(aimed(Aim.LEAST_MOVES, rooms, people))
    assert (plan["Ecology Professor 2"], [id.split()[1] for id in moved]) == ("S", ["Postdoc"])


def test_rooms_of_their_own_are_for_teams_that_can_fill_one():
    def taken(rooms):
        return {each.key for each in aimed(Aim.TEAMS, rooms).suggestions if each.taken}

    assert {"few_zones", "level 1"} <= taken(ROOMS) - {"own_rooms"} == taken(ROOMS)
    assert taken(ROOMS.replace(",6,", ",4,")) ^ taken(ROOMS) == {"own_rooms", "few_zones"}


def test_another_aim_leaves_nothing_of_the_last_but_what_the_planner_wrote():
    own = Constraint("not_sharing", "Audit Clerk 0")
    changed = aimed(Aim.LEAST_MOVES).with_rules([own]).with_aim(Aim.AFRESH).with_aim(Aim.TEAMS).problem()
    fresh = aimed(Aim.TEAMS).with_rules([own]).problem()
    assert (set(changed.constraints), changed.weights) == (set(fresh.constraints), fresh.weights)


@pytest.mark.parametrize("aim", Aim)
def test_the_aim_is_stored_and_exported(aim):
    dataset = aimed(aim)
    for back in (Dataset.from_json(dataset.to_json()), load([("plan.xlsx", exported(dataset))]).dataset):
        assert (back.aim, back.problem()) == (aim, dataset.problem())
        assert all(each.taken for each in back.suggestions if each.advised)


def test_another_aim_may_be_named_in_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(exported(aimed(Aim.LEAST_MOVES))))
    (cell,) = (cell for row in book["Settings"] for cell in row if cell.value == "least-moves")
    cell.value = "teams"
    back, fresh = load([("plan.xlsx", saved(book))]).dataset.problem(), aimed(Aim.TEAMS).problem()
    assert (set(back.constraints), back.weights) == (set(fresh.constraints), fresh.weights)


def test_the_rules_follow_a_newer_list():
    settled = STAFF.replace(",\n", ",2B\n")
    newer = settled.replace("Sales Director 0,2A", "Sales Director 0,1A") + staff("Audit", "-", role="Intern")
    dataset = load(files(None, newer), onto=aimed(Aim.LEAST_MOVES, people=settled)).dataset
    assert set(dataset.reading.listed) == set(aimed(Aim.LEAST_MOVES, people=newer).reading.listed)
    assert "with_team" in {rule.kind for rule in dataset.reading.listed}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_script_names_its_aim(tmp_path, capsys):
    for name, content in files(ROOMS, STAFF):
        (tmp_path / name).write_bytes(content)
    assert osa.read(tmp_path, aim="least-moves") == aimed(Aim.LEAST_MOVES).problem()
    with pytest.raises(ValueError, match="least-moves, teams, afresh"):
        osa.read(tmp_path, aim="fewest")
    assert main(["solve", str(tmp_path), "--aim", "least-moves"]) == 0
    assert "Taken: Seat the 2 newcomers with their teams" in capsys.readouterr().err
