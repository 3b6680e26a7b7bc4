import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import osa
from osa.cli import main

ROOT = Path(__file__).parents[1]
INPUTS = ROOT / "tests" / "files" / "inputs"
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


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--hard", "nearness"], "'nearness' is not one of allocation"),
        (["--weight", "stay"], "needs an ="),
        (["--weight", "stay=-1"], "not a number from 0"),
        (["--weight", "stay=nan"], "not a number from 0"),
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
