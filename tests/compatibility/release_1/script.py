"""A user's script for release 1, with every exported name, argument, flag and JSON key. Never adapt it.

    python script.py FOLDER

It passes on release 1 itself, and writes only in FOLDER.
"""

import json
import subprocess
import sys
import threading
import warnings
from dataclasses import replace
from pathlib import Path

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status

warnings.simplefilter("ignore", UserWarning)
folder = Path(sys.argv[1])
files = {
    "rooms.csv": "Room,Floor,NIA,Type\n1,1,10,Office\n2,1,20,Office\n3,2,12,Lab\n",
    "staff.csv": "Name,Size,Team,Manager\nAnn,10,Ops,\nBo,10,Ops,Ann\nCy,10,Ops,Ann\n",
    "rules.csv": "Kind,Subject,Target,Mode\ntogether,Bo,Cy,soft\nown room,Ann,,soft\nallocation,Bo,1,soft\n",
}
for name, text in files.items():
    (folder / name).write_text(text)
paths = [folder / name for name in files]

# Values built by position, in release 1's order.
room = Room("1", 10, "G", "North", "Den", ("2",), (), "Office", ("sink",), 1, True, 0.0, 0.0)
entity = Entity("Ann", 10, "Ann Lee", "Ops", "", "Director", 1, ("sink",), "1")
wish = Constraint("allocation", "Ann", ("2",), Mode.SOFT, 7)
assert (room.seats, room.available, entity.current_room, wish.weight) == (1, True, "1", 7)
built = Problem((room, Room("2", 14)), (entity,), (wish,), {"underuse": 2})
scored = osa.score(built, {"Ann": "1"})
assert isinstance(scored, osa.Score) and scored.valid
assert (scored.penalty, scored.unused_area, scored.overused_area) == (35, 14, 0)
assert scored.parts == {"underuse": 28, "overuse": 0, "allocation": 7}
assert scored.violations == (osa.Violation(wish, 7),)
assert (scored.occupants, scored.used["1"], scored.homeless) == ({"1": ["Ann"], "2": []}, 10, ())

problem = osa.read(*paths, columns={"area": "NIA"})
assert [c.kind for c in problem.constraints] == ["same_room", "not_sharing", "allocation", *["group_by"] * 2]
settings = Settings({"same_room": Mode.HARD}, {"group_by": 20}, {}, {}, {"Ann": "1"}, {"3": False})
seen: list[osa.Result] = []
best: osa.Plan = {"Ann": "1", "Bo": "2", "Cy": "2"}
options = {"seed": 1, "start": {"Bo": "1"}, "fallback": best, "stop": threading.Event()}
result = osa.solve(
    settings.apply(problem), time_limit=60, formulation="tight", on_progress=seen.append, **options
)
assert (result.status, result.plan, result.penalty, result.bound) == (Status.OPTIMAL, best, 20, 20)
assert (result.gap, result.explanation, result.score.violations[0].cost) == (0, None, 20)
assert result.seconds >= 0 and "20.00" in result.summary() and seen

clash = replace(settings, kind_modes={"not_sharing": Mode.HARD, "allocation": Mode.HARD}, pins={"Ann": "1"})
why = osa.solve(clash.apply(problem)).explanation
assert isinstance(why, osa.Explanation) and why.minimal and why.cheapest and len(why.conflict) == 3
softened = clash.with_mode(why.soften, Mode.SOFT).apply(problem)
assert osa.score(softened, why.witness).valid

try:
    osa.read(folder / "absent.csv")
except osa.InputError as error:
    assert "absent.csv" in str(error)
else:
    raise AssertionError("a missing file was read")


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "osa", *map(str, arguments)], capture_output=True, text=True)
    return done.returncode, done.stdout


flags = "--hard same_room --soft not_sharing --off group_by --weight allocation=3 --time-limit 60 --seed 2"
flags += " --formulation paper --column area=NIA --unit m2 --only floor=1 --json"
status, output = command("solve", *paths, *flags.split(), "--out", folder / "plan.xlsx")
answer = json.loads(output)
assert (status, answer["status"], answer["objective"], answer["bound"]) == (0, "optimal", 3, 3)
assert answer["allocation"] == best and answer["seconds"] >= 0
(broken,) = answer["violations"]
assert [broken[key] for key in ("kind", "subject", "target", "cost")] == ["allocation", "Bo", "1", 3]
assert "Bo" in broken["text"]
assert [answer[key] for key in ("conflict", "conflict_minimal", "soften", "soften_cheapest")] == [None] * 4

flags = "--hard allocation --hard capacity --hard not_sharing --only type=Office --json"
(folder / "rules.csv").write_text("Kind,Subject,Target\nown room,Bo,\nallocation,Bo,1\nallocation,Cy,1\n")
status, output = command("solve", *paths, *flags.split())
answer = json.loads(output)
assert (status, answer["status"], answer["allocation"]) == (1, "infeasible", None)
assert answer["conflict_minimal"] and answer["soften_cheapest"]
assert all(item.keys() >= {"kind", "subject", "target"} for item in answer["conflict"] + answer["soften"])

assert osa.score(osa.read(folder / "plan.xlsx"), best).penalty == 3
assert command("solve", folder / "absent.csv")[0] == 2
assert command("--version")[1].startswith("osa ")
