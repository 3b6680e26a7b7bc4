"""How the store, workbooks and `expected.json` beside this file were made. All the data is made up.

    PYTHONPATH=RELEASE_1 python make.py OUT [FOLDER...]

It runs on release 1 (commit 04ee3ac) alone. The files stand for planners' own: never write them anew.
Each FOLDER is a further case.
"""

import json
import sys
from dataclasses import asdict, replace
from pathlib import Path

from osa.domain.sweeps import Point

from osa import InputError, Mode, Settings, score, solve
from osa.files import load, load_paths, write_workbook
from osa.store import Phase, Purpose, Store, Task

OFFICES = "Room,Floor,Area\n101,1,12.5\n102,1,14\n103,1,22\n201,2,18.5\n202,2,11\n203,2,20\n"
STAFF = "Name,Size,Team\nAda,12,Ops\nBo,10,Ops\nCy,10,Sales\nDee,18,Sales\nEli,9,Sales\n"
CASES = {
    "toilets": (
        "Room,Name,Type,Floor,Area\n101,,Office,1,12\n102,Gents,Toilet,1,10\n103,Kitchen,Kitchen,1,18\n"
        "201,,Office,2,19\n202,Stair 2,Stair,2,9\n203,Store,Store,2,10\n",
        STAFF,
    ),
    "leavers": (
        OFFICES,
        "Name,Size,Status,Leaving date\nAda,12,Active,\nBo,10,Terminated,2020-03-04\nCy,10,Active,\n"
        "Dee,18,Left,2021-01-31\nEli,9,Active,\n",
    ),
    "managers-by-email": (
        OFFICES,
        "Name,Size,Email,Manager Email\nAda,18,ada@example.org,\nBo,10,bo@example.org,ada@example.org\n"
        "Cy,10,cy@example.org,ada@example.org\nDee,12,dee@example.org,\nEli,9,eli@example.org,dee@example.org\n",
    ),
    "no-desks": (
        "Room,Type,Floor,Area sq ft,Desks\n101,Office,1,130,1\n102,Meeting room,1,215,0\n103,Office,1,240,3\n"
        "201,Meeting room,2,190,\n202,Office,2,120,1\n",
        "Name,Size,Current room\nAda,130,101\nBo,100,103\nCy,110,103\nDee,190,\nEli,100,202\n",
    ),
    "columns-read-since": (
        "Room,Floor,Area,Cost\n101,1,30,9000\n102,1,14,4000\n201,2,28,8000\n202,2,11,3000\n",
        "Name,Size,People,Days,Split,Choice 1\nOps,24,3,Mon Tue,yes,101\nSales,28,4,Wed-Fri,yes,101\n"
        "Dee,12,1,Mon,,202\n",
        "Kind,Subject,Target,Mode,Limit\ntogether,Dee,Ops,soft,5\nclose,Sales,Dee,soft,\n",
    ),
}


def described(dataset, snapshot):
    plan = snapshot.plan
    penalty = plan and score(snapshot.settings.apply(dataset.problem()), plan).penalty
    return {"plan": plan, "penalty": penalty}


def keep(store, out, name, dataset):
    """Open, solve, change the settings, solve again, save a scenario, sweep and export."""
    filed, id = dataset.problem(), name

    def change(function, **options):
        return store.workspaces.update(id, function, seen=0, author="tab", **options).snapshot

    def run(purpose, points=()):
        now = store.workspaces.get(id).snapshot
        task = Task(purpose, "Solved", now.dataset, now.settings, 2, now.plan, points)
        job = store.jobs.add(id, task, "server")
        variants = [point.settings for point in points] or [now.settings]
        results = [solve(settings.apply(filed), time_limit=2, start=now.plan) for settings in variants]
        store.jobs.report(job, results)
        store.jobs.finish(job, Phase.DONE)
        return results[0]

    change(lambda snapshot: snapshot, dataset=dataset.to_json(), name=name, step="Opened")
    run(Purpose.SOLVE)
    settings = Settings(
        kind_modes={"seats": Mode.SOFT},
        weights={"overuse": 3.5},
        pins={filed.entities[0].id: filed.open_rooms[1].id},
        available={filed.open_rooms[-1].id: False},
    )
    change(lambda snapshot: replace(snapshot, settings=settings))
    result = run(Purpose.SOLVE)
    run(Purpose.SWEEP, (Point("dear", settings.with_weight("overuse", 9)),))
    now = store.workspaces.get(id).snapshot
    store.scenarios.save(name, now)
    (out / f"{name}.xlsx").write_bytes(write_workbook(dataset, settings, result))
    steps = store.workspaces.history(id)
    return {
        "problem": asdict(settings.apply(filed)),
        "history": [{"name": s.name} | described(dataset, store.workspaces.step(s.id)) for s in steps],
    } | described(dataset, now)


def main(out, *folders):
    datasets = {}
    for name, tables in CASES.items():
        files = zip(("rooms.csv", "staff.csv", "rules.csv"), map(str.encode, tables), strict=False)
        datasets[name] = load(list(files)).dataset
    for folder in folders:
        try:
            dataset = load_paths([folder]).dataset
            dataset.problem()
        except InputError:
            print(f"Release 1 refuses {folder.name}.")
        else:
            datasets[folder.name] = dataset
    store = Store(out)
    cases = (f"{json.dumps(n)}: {json.dumps(keep(store, out, n, d))}" for n, d in datasets.items())
    (out / "expected.json").write_text("{\n" + ",\n".join(cases) + "\n}\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
