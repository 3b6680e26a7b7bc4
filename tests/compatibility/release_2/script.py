"""A user's script for release 2, with every exported name, method, flag and JSON key. Never adapt it.

    python script.py FOLDER

It passes on release 2 itself, and writes only in FOLDER.
"""

import json
import subprocess
import sys
import threading
import warnings
from dataclasses import asdict, replace
from pathlib import Path

import osa
from osa import Constraint, Distance, Entity, Mode, Problem, Room, Settings, Status, Unit

folder = Path(sys.argv[1])


def write(**tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    return [folder / f"{name}.csv" for name in tables]


def command(*arguments):
    done = subprocess.run([sys.executable, "-m", "osa", *map(str, arguments)], capture_output=True, text=True)
    return done.returncode, done.stdout


def picked(values, keys):
    return [values[key] for key in keys.split()]


# Values built by position, in release 2's order.
den = Room(
    "1", 20, "G", "North", "Den", ("2",), (), "Office", ("sink",), 2, True, 0.0, 0.0, 900, 0, {"Wing": "E"}
)
rooms = (den, Room("2", 10, "G", "North", x=10, y=0), Room("3", 10, "1", "North", x=0, y=0))
ann = Entity("Ann", 10, "Ann Lee", "Ops", "", "Director", 1, (), "1", (), ("1",), "", {"Grade": "7"})
people = (ann, Entity("Bo", 10, group="Ops"), Entity("Cy", 10, group="Law"), Entity("Di", 10, group="Law"))
teams = Constraint("keep_together", "each group")
close = Constraint("within", "Ann", ("Cy",), Mode.SOFT, 2, 5)
wing = Constraint("allocation", "Grade: 7", ("Wing: E",), mode=Mode.HARD, weight=None, limit=None, of=None)
apart = Distance("1", "2", 12)
built = Problem(
    rooms, people, (teams, close, wing), {"underuse": 2}, Unit.SQUARE_METRES, (apart,), (), Unit("m²")
)
assert (den.cost, den.columns["Wing"], den.storey, den.storey.label) == (
    900,
    "E",
    ("North", "G"),
    "floor G of North",
)
assert (ann.label, ann.choices, ann.is_in("Fri"), replace(ann, days=("Mon",)).is_in("Fri")) == (
    "Ann Lee",
    ("1",),
    True,
    False,
)
assert [(e.id, e.size, e.part_of) for e in Entity("T", 8, people=2).split_up()] == [
    ("T#1", 4, "T"),
    ("T#2", 4, "T"),
]
assert (apart.origin, apart.destination, apart.metres, close.limit) == ("1", "2", 12, 5)
assert [unit.value for unit in Unit] == ["m²", "sq ft", "desks"] and Unit.DESKS.show(1) == "1 desk"
assert Unit.SQUARE_FEET.of(Unit.SQUARE_FEET.square_metres) == 1
assert [mode.value for mode in Mode] == ["hard", "soft", "off"]
assert [status.value for status in Status] == ["optimal", "feasible", "infeasible", "unknown"]

# A problem, its rules and their members.
assert built.constraints == (teams, close, wing) and built.distances == (apart,) and built.floor_plans == ()
assert (built.room["1"], built.entity["Ann"], built.open_rooms, built.today) == (
    den,
    ann,
    rooms,
    {"Ann": "1"},
)
assert (built.weight("underuse"), built.weight("overuse"), built.cost(teams), built.cost(close)) == (
    2,
    2,
    8,
    2,
)
assert (built.has_days, built.days, len(built.floors[den.storey])) == (False, ("Mon",), 2)
assert close.key == ("within", "Ann", ("Cy",)) == replace(close, limit=60, mode=Mode.HARD).key
assert (close.key.kind, close.key.subject, close.key.targets) == ("within", "Ann", ("Cy",))
assert close.of is None and close.rule == close and list(built.members(close)) == [close]
law, ops = sorted(built.members(teams), key=lambda member: member.subject)
assert isinstance(law, Constraint) and (law.kind, law.subject, law.mode) == (
    "keep_together",
    "group: Law",
    Mode.SOFT,
)
assert law.of == law.rule == teams and len({law, ops, teams, Constraint("keep_together", "each group")}) == 3
assert sorted(member.subject for member, _shape in built.rules) == ["Ann", "Ann", "group: Law", "group: Ops"]
try:
    replace(built, constraints=(Constraint("allocation", "Nobody", ("1",)),))
except ValueError as error:
    assert "Nobody" in str(error)
else:
    raise AssertionError("a rule about nobody was taken")

# Scores and figures.
plan: osa.Plan = {"Ann": "1", "Bo": "1", "Cy": "2", "Di": "3"}
scored = osa.score(built, plan)
assert isinstance(scored, osa.Score) and scored.valid and (scored.unused_area, scored.overused_area) == (0, 0)
assert (scored.penalty, scored.parts) == (
    30,
    {"underuse": 0, "overuse": 0, "within": 14, "keep_together": 16},
)
assert scored.violations == (osa.Violation(law, 16, 2), osa.Violation(close, 14, 7))
assert [(v.constraint.rule, v.amount, v.hard) for v in scored.violations] == [
    (teams, 2, False),
    (close, 7, False),
]
assert (scored.used_by_day["1"], scored.occupants["1"], scored.homeless) == ((20,), ["Ann", "Bo"], ())
shown = osa.figures(built, plan, scored)
FIGURES = "teams teams_on_one_floor desks_free people_moving rules_broken unavoidable avoidable"
assert isinstance(shown, osa.Figures) and shown.overfull_rooms == ()
assert picked(asdict(shown), FIGURES) == [2, 1, 0, 0, 2, 0, 30]
first = shown.headline()[0]
assert (first.label, first.value) == ("Teams on one floor", "1 of 2") and first.note


# Settings.
def penalty(settings):
    return osa.score(settings.apply(built), plan).penalty


assert penalty(Settings(modes={close.key: Mode.OFF})) == 16
assert penalty(Settings(own_weights={teams.key: 2})) == 18
assert (
    penalty(Settings({"within": Mode.OFF}, {"keep_together": 3}, {close.key: Mode.SOFT}, {close.key: 1}))
    == 13
)
own = Settings().with_own_weight(close.key, 1).with_mode([teams], Mode.OFF)
assert (own.own_weights, own.modes, penalty(own)) == ({close.key: 1}, {teams.key: Mode.OFF}, 7)
assert penalty(own.with_own_weight(close.key, None)) == penalty(own.without(close.key)) == 14
assert penalty(own.without(teams.key)) == penalty(own.with_kind_mode("keep_together", None)) == 23
assert penalty(Settings().with_kind_mode("within", Mode.OFF).with_weight("keep_together", 5)) == 10
assert penalty(Settings().with_mode([law], Mode.OFF)) == 14
assert not osa.score(Settings(modes={law.key: Mode.HARD}).apply(built), plan).valid
assert osa.score(Settings().with_mode([ops], Mode.HARD).apply(built), plan).valid
pinned = Settings(pins={"Di": "2"}, available={"3": False})
(pin,) = (c for c in pinned.apply(built).constraints if c.kind == "pin")
assert pinned.with_mode([pin], Mode.SOFT).pins == {} and not pinned.apply(built).room["3"].available

# Solving and pricing.
seen: list[osa.Result] = []
options = {"time_limit": 60, "seed": 1, "stop": threading.Event(), "threads": 2}
result = osa.solve(built, start=plan, fallback=plan, formulation="tight", on_progress=seen.append, **options)
assert (result.status, result.penalty, result.gap, result.explanation) == (Status.OPTIMAL, 16, 0, None)
assert abs(result.bound - 16) < 1e-6 and result.score.valid and result.seconds >= 0 and seen
assert result.plan["Cy"] == "1" and "16.00" in result.summary()

insisting = Settings().with_mode([Constraint("keep_together", "each group")], Mode.HARD).apply(built)
prices: list[osa.Price] = []
price = osa.price(built, insisting, result.plan, bound=result.bound, on_progress=prices.append, **options)
assert isinstance(price, osa.Price) and (price.baseline.penalty, price.insisted.penalty) == (16, 40)
assert (price.points, price.proven, price.improves_on(30), price.improves_on(16)) == (24, True, True, False)
assert "24.00" in price.summary()

clash = Settings(kind_modes={"keep_together": Mode.HARD}, pins={"Cy": "2", "Di": "3"})
why = osa.solve(clash.apply(built), **options).explanation
assert isinstance(why, osa.Explanation) and why.minimal and why.cheapest
assert sorted((c.kind, c.subject) for c in why.conflict) == [
    ("keep_together", "group: Law"),
    ("pin", "Cy"),
    ("pin", "Di"),
]
assert [c.key for c in why.soften] == [teams.key] and why.points(clash.apply(built)) == 16
assert osa.score(clash.with_mode(why.soften, Mode.SOFT).apply(built), why.witness).valid

# Files.
paths = write(
    rooms="Room,Floor,NIA,Desks,Type,Cost\n1,1,10,1,Office,100\n2,1,20,2,Office,200\n3,2,30,3,Office,300\n",
    staff="Name,Team,Role,Current room,Status\nAnn,Ops,Director,1,Active\nBo,Ops,Clerk,2,Active\n"
    "Cy,Ops,Clerk,3,Active\nDi,Law,Clerk,3,Terminated\n",
)
with warnings.catch_warnings(record=True) as said:
    warnings.simplefilter("always")
    plain = osa.read(*paths)
    whole = osa.read(*paths, columns={"area": "NIA"}, suggested=True, size=10, all_rows=True)
assert said and all(warning.category is UserWarning for warning in said)
warnings.simplefilter("ignore", UserWarning)
assert (plain.unit, list(plain.entity), plain.room["3"].seats) == (Unit.DESKS, ["Ann", "Bo", "Cy"], 3)
assert (plain.room["3"].area, plain.room["3"].floor_area, plain.area_unit) == (3, 30, Unit.SQUARE_METRES)
assert (whole.unit, whole.entity["Di"].size, whole.room["3"].area) == (Unit.SQUARE_METRES, 10, 30)
assert {c.kind for c in whole.constraints} - {c.kind for c in plain.constraints} >= {"keep_together"}
try:
    osa.read(folder / "absent.csv")
except osa.InputError as error:
    assert "absent.csv" in str(error)
else:
    raise AssertionError("a missing file was read")

assert osa.shortages(plain) == []
cramped = Settings(available={"2": False, "3": False}).apply(plain)
(lack,) = osa.shortages(cramped)
assert isinstance(lack, osa.Shortage) and (lack.lack, lack.need, lack.short, lack.blocking) == (
    "desks",
    "",
    2,
    True,
)
assert (
    "2 short" in lack.message and [c.kind for c in lack.constraints] == ["seats"] and len(lack.ways_out) == 2
)
assert all(way.message and not osa.shortages(way.apply(cramped)) for way in lack.ways_out)

# The command line.
reading = "--size 10 --all-rows --column area=NIA --unit m2 --only type=Office --suggested --private-rooms"
rules = "--hard seats --soft not_sharing --off own_rooms --weight stay=3 --weight overuse=4"
flags = f"{reading} {rules} --time-limit 60 --threads 2 --seed 2 --json".split()
status, output = command("solve", *paths, *flags, "--formulation", "tight", "--out", folder / "plan.xlsx")
answer = json.loads(output)
assert (status, *picked(answer, "status objective bound unit shortages")) == (0, "optimal", 23, 23, "m²", [])
assert answer["allocation"] == {"Ann": "1", "Bo": "2", "Cy": "2", "Di": "3"} and answer["seconds"] >= 0
(broken,) = answer["violations"]
assert (
    picked(broken, "kind subject target cost amount") == ["stay", "Cy", "3", 3, 1] and "Cy" in broken["text"]
)
(stay,) = (rule for rule in answer["rules"] if rule["kind"] == "stay")
assert picked(stay, "mode members cost") == ["soft", 4, 3] and stay["text"]
assert [picked(member, "kind subject target") for member in stay["broken"]] == [["stay", "Cy", "3"]]
assert picked(answer["figures"], f"overfull_rooms {FIGURES}") == [[], 2, 2, 2, 1, 0, 20, 3]
assert picked(answer, "conflict conflict_rules conflict_minimal soften soften_cheapest") == [None] * 5
assert osa.score(osa.read(folder / "plan.xlsx"), answer["allocation"]).penalty == 23

status, output = command(
    "--threads", 2, "solve", *paths, "--all-rows", "--only", "floor=1", "--t", 60, "--json"
)
answer = json.loads(output)
assert (status, *picked(answer, "status allocation unit")) == (1, "infeasible", None, "desks")
(lack,) = answer["shortages"]
assert (
    picked(lack, "lack need short blocking") == ["desks", None, 1, True] and lack["text"] and lack["ways_out"]
)
assert answer["conflict_minimal"] and isinstance(answer["soften_cheapest"], bool)
(group,) = answer["conflict_rules"]
assert group["kind"] == "seats" and group["text"] and len(group["members"]) == 2
assert all(
    c.keys() >= {"kind", "subject", "target"}
    for c in answer["conflict"] + answer["soften"] + group["members"]
)

status, output = command("space", *paths, *flags)
answer = json.loads(output)
assert (status, *picked(answer, "complete area_unit")) == (1, True, "m²") and answer["summary"]
assert [picked(line, "scope verdict") for line in answer["places"]] == [
    ["nothing", "yes"],
    ["floor", "no"],
    ["floor", "no"],
]
assert answer["places"][1]["reason"] and answer["places"][1]["allocation"] is None

status, output = command("space", *paths, "--suggested", "--time-limit", 60, "--json")
answer = json.loads(output)
upper = answer["places"][2]
assert (status, upper["verdict"], upper["floors"]) == (0, "yes", [{"building": "", "floor": "2"}])
assert picked(upper, "area desks cost people_today people_moving overfull_rooms") == [30, 3, 300, 1, 1, 0]
assert upper["title"] and upper["allocation"] == {"Ann": "1", "Bo": "2", "Cy": "2"}
assert all(rule.keys() >= {"kind", "rule", "times"} for line in answer["places"] for rule in line["broken"])
assert answer["choices"][0]["scope"] == "choice"

assert command("space", folder / "absent.csv")[0] == 2
assert all(flag in command("--help")[1] for flag in ("--port", "--threads", "--version"))
