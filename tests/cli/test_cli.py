import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from small_problems import first_answer

import osa
import osa.solver
from osa.cli import main
from osa.files import load_paths

ROOT = Path(__file__).parents[2]
INPUTS = ROOT / "tests" / "files" / "inputs"
UPLOADS = ROOT / "tests" / "first_uploads"
CLEAN = sorted(map(str, (INPUTS / "clean").iterdir()))


@pytest.fixture
def solved(capsys):
    def run(*arguments):
        status = main(["solve", *map(str, arguments), "--json"])
        return status, json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def clash(tmp_path):
    path = tmp_path / "more.csv"
    path.write_text("kind,subject,target,mode\nsame_room,Intern,Head of Design,hard\n")
    return path


@pytest.fixture
def folder_of(tmp_path):
    def write(**tables):
        for name, content in tables.items():
            (tmp_path / f"{name}.csv").write_text(content, encoding="utf-8")
        return str(tmp_path)

    return write


@pytest.mark.parametrize("folder", sorted(path.name for path in INPUTS.iterdir() if path.is_dir()))
def test_every_shape_of_input_proves_the_same_optimum(solved, folder):
    status, result = solved(*(INPUTS / folder).iterdir())
    assert (status, result["status"], result["conflict"]) == (0, "optimal", None)
    assert result["objective"] == result["bound"] == pytest.approx(26, abs=0.01)
    assert len(result["allocation"]) == 12


def test_flags_change_modes_and_weights_and_the_last_one_wins(solved):
    flags = [
        "--hard",
        "allocation",
        "--soft",
        "allocation",
        "--off",
        "Group by",
        "--weight",
        "allocation=0.5",
    ]
    _, result = solved(*CLEAN, *flags, "--weight", "overuse=4")
    settings = osa.Settings({"group_by": osa.Mode.OFF}, {"allocation": 0.5, "overuse": 4})
    scored = osa.score(settings.apply(osa.read(*CLEAN)), result["allocation"])
    assert result["objective"] == scored.penalty != 26
    assert [(v["kind"], v["cost"]) for v in result["violations"]] == [
        (v.constraint.kind, v.cost) for v in scored.violations
    ]


def test_an_impossible_problem_exits_1_with_its_conflict(solved, clash, tmp_path):
    status, result = solved(*CLEAN, clash, "--out", tmp_path / "plan.xlsx")
    assert (status, result["status"]) == (1, "infeasible")
    assert [result[key] for key in ("objective", "bound", "allocation", "violations")] == [None] * 4
    assert sorted(result["conflict"], key=str) == [
        {"kind": "not_sharing", "subject": "Head of Design", "target": None},
        {"kind": "same_room", "subject": "Intern", "target": "Head of Design"},
    ]
    assert not (tmp_path / "plan.xlsx").exists()


def test_the_conflict_is_printed_as_sentences(clash, capsys):
    assert main(["solve", *CLEAN, str(clash)]) == 1
    conflict, way_out = capsys.readouterr().out.split("Softening these")
    assert "Head of Design must have a private room" in conflict
    assert way_out.endswith("  Intern must share a room with Head of Design\n")


def test_a_written_workbook_brings_back_the_settings_and_the_plan(solved, tmp_path):
    _, first = solved(*CLEAN, "--weight", "overuse=3", "--out", tmp_path / "plan.xlsx")
    _, again = solved(tmp_path / "plan.xlsx", "--seed", 5)
    assert (again["objective"], again["allocation"]) == (first["objective"], first["allocation"])
    assert first["objective"] != 26


def test_a_workbook_that_cannot_be_written_is_kept_beside_it(tmp_path, capsys):
    (tmp_path / "plan.xlsx").mkdir()
    assert main(["solve", *CLEAN, "--json", "--out", str(tmp_path / "plan.xlsx")]) == 2
    printed, kept = capsys.readouterr(), tmp_path / "plan (2).xlsx"
    assert f"The plan is saved as {kept} instead." in printed.err
    assert load_paths([kept]).plan == json.loads(printed.out)["allocation"]


@pytest.mark.slow
@pytest.mark.parametrize("job", ["company", "occupied", "teams"])
def test_a_planners_first_files_are_planned_with_the_suggested_rules(solved, job, monkeypatch):
    monkeypatch.setattr(osa.solver, "solve", first_answer)
    status, result = solved(UPLOADS / job, "--suggested")
    assert (status, result["unit"], result["figures"]["overfull_rooms"]) == (0, "desks", [])
    assert {"keep_together", "own_rooms"} <= {rule["kind"] for rule in result["rules"]}
    with pytest.warns(UserWarning):
        problem = osa.read(UPLOADS / job, suggested=True)
    assert all(problem.room[room].seats for room in result["allocation"].values())
    assert osa.score(problem, result["allocation"]).penalty == result["objective"]


ZONES = "zone,floor,desks\nNorth,1,6\nSouth,2,4\n"
TEAMS = "team,headcount\nSales,7\nLegal,2\n"


def test_suggestions_are_only_mentioned_until_they_are_asked_for(folder_of, capsys):
    folder = folder_of(zones=ZONES, teams=TEAMS)
    assert main(["solve", folder]) == 1
    assert "Pass --suggested" in capsys.readouterr().err
    with pytest.warns(UserWarning) as said:
        assert list(osa.read(folder).entity) == ["Sales", "Legal"]
    assert "suggested=True" in str(said[-1].message)

    assert main(["solve", folder, "--suggested", "--weight", "keep together=3", "--off", "own_rooms"]) == 0
    figures, penalty, broken, who = capsys.readouterr().out.split("\n\n")
    assert figures.splitlines()[0] == "Teams on one floor  1 of 2"
    assert penalty.startswith("Penalty 7.00: the best possible.")
    assert "Every plan pays 1.00 of this" in penalty
    assert [line.strip() for line in broken.splitlines()[1:]] == [
        "6.00  Each team should be on one floor: kept for 1 of 2 teams",
        "Sales should be on one floor, but has 6 on floor 1 and 1 on floor 2",
    ]
    assert who.splitlines()[1:] == ["  Sales: 6 in North, 1 in South", "  Legal: 2 in South"]


def test_private_rooms_are_offered_and_taken_by_their_flag(folder_of, solved):
    rooms = "room,desks,type\n1,1,Private office\n2,3,Open plan\n"
    folder = folder_of(rooms=rooms, staff="name,job title\nAnn,Clerk\nBo,Sales Director\nCy,Clerk\n")
    assert "not_sharing" not in {rule["kind"] for rule in solved(folder, "--suggested")[1]["rules"]}
    assert solved(folder, "--private-rooms")[1]["allocation"] == {"Ann": "2", "Bo": "1", "Cy": "2"}


def test_a_shortage_is_told_before_the_conflict(folder_of, solved, capsys):
    folder = folder_of(zones=ZONES, teams=TEAMS.replace("7", "9"))
    assert main(["solve", folder, "--suggested"]) == 1
    assert capsys.readouterr().out.startswith("11 people and 10 desks: 1 short.")
    _, result = solved(folder, "--suggested")
    assert [(s["lack"], s["short"], s["blocking"]) for s in result["shortages"]] == [("desks", 1, True)]
    assert [(rule["kind"], len(rule["members"])) for rule in result["conflict_rules"]] == [("seats", 2)]


def test_the_one_missing_number_and_left_out_rows_each_name_their_flag(folder_of, solved, capsys):
    staff = "name,status\nAnn,Active\nBo,Terminated\nCy,Active\n"
    folder = folder_of(rooms="room,area\n101,30\n", staff=staff, menu="dish,price\nSoup,4\n")
    assert main(["solve", folder]) == 2
    said = capsys.readouterr().err
    assert said.count("--size N") == said.count("--all-rows") == said.count("WARNING: menu.csv") == 1
    assert solved(folder, "--size", 9)[1]["objective"] == 12
    assert solved(folder, "--size", 9, "--all-rows")[1]["objective"] == 3
    with pytest.warns(UserWarning):
        assert [entity.size for entity in osa.read(folder, size=7, all_rows=True).entities] == [7, 7, 7]


@pytest.mark.parametrize("arguments", [["--threads", "1", "solve"], ["solve", "--threads", "1"]])
def test_threads_reach_the_solver_from_either_side_of_the_command(arguments, monkeypatch):
    asked, solve = [], osa.solver.solve
    monkeypatch.setattr(osa.solver, "solve", lambda *a, **k: asked.append(k["threads"]) or solve(*a, **k))
    main([*arguments, *CLEAN, "--t", "0.1"])
    assert asked == [1]


def test_every_exported_name_exists():
    assert all(hasattr(osa, name) for name in osa.__all__)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--hard", "nearness"], "'nearness' is not one of allocation"),
        (["--weight", "stay"], "needs an ="),
        (["--weight", "stay=-1"], "not a number from 0"),
        (["--weight", "stay=nan"], "not a number from 0"),
        (["--size", "0"], "not a positive area"),
        (["--size", "inf"], "not a positive area"),
        (["--threads", "0"], "not a whole number from 1"),
        (["--threads", "1.5"], "not a whole number from 1"),
        (["--time-limit", "0"], "not a positive number"),
        (["--out", "plan.csv"], "does not end in .xlsx"),
        (["--out", "no/such/plan.xlsx"], "there is no folder"),
    ],
)
def test_a_bad_flag_exits_2_and_says_why(flags, message, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", *CLEAN, *flags])
    assert message in capsys.readouterr().err


def test_a_missing_file_exits_2_and_prints_no_result(capsys):
    assert main(["solve", "absent.csv", "--json"]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.split(":")[0]) == ("", "absent.csv")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C to a whole console only")
def test_ctrl_c_prints_the_best_plan_so_far(instances):
    command = [
        sys.executable,
        "-m",
        "osa",
        "solve",
        instances / "p025_n025.txt",
        "--time-limit",
        "3600",
        "--json",
    ]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        next(line for line in process.stderr if "Penalty" in line)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert (process.returncode, json.loads(out)["status"]) == (0, "feasible")
