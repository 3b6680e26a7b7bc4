"""How the store, workbooks and `expected.json` beside this file were made. All the data is made up.

    PYTHONPATH=RELEASE_2 python make.py OUT SHARED

It runs on release 2 (commit 3d12b8d) alone. The files stand for planners' own: never write them anew.
SHARED holds the folders `misreadings`, `university` and `faults`.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path
from threading import Event

from osa.domain.model import Floor
from osa.domain.savings import giving_up
from osa.domain.sweeps import share_points, weight_points
from osa.files.building.adjacency import Adjacency
from posed import plain, posed, rule_rows

from osa import Constraint, InputError, Mode, Result, Settings, Status, score
from osa.files import SAMPLES, Dataset, load, load_paths, write_workbook
from osa.files.drawings.drawing import NO_LAYER, Placement
from osa.files.guessing.choices import memory_of, with_columns
from osa.jobs.work import work
from osa.store import Attempt, Phase, Purpose, Snapshot, Store, Task
from osa.ui.constraints.draft import Draft

ROOMS = (
    "Room,Building,Floor,Area,Desks,Type,Cost,Wing\n101,North,1,30,3,Open plan,9000,East\n"
    "102,North,1,20,2,Office,6000,East\n103,North,1,12,1,Office,3500,West\n104,North,1,9,,Kitchen,,West\n"
    "201,North,2,40,4,Open plan,12000,East\n202,North,2,20,2,Lab,8000,West\n"
    "S1,South,1,32,3,Open plan,7000,\nS2,South,1,14,1,Office,3000,\n"
)
STAFF = (
    "Name,Size,Team,Role,Manager,Current room,Needs,Choice 1,Choice 2,Status\n"
    "Ada,12,Ops,Director,,103,,,,Active\nBo,9,Ops,Analyst,Ada,101,,102,201,Active\n"
    "Cy,9,Ops,Analyst,Ada,201,,,,Active\nDee,12,Sales,Director,,S2,,,,Active\nEli,9,Sales,Rep,Dee,101,,,,Active\n"
    "Fay,9,Sales,Rep,Dee,S1,,,,Active\nGus,10,Research,Chemist,,202,Lab,,,Active\n"
    "Hal,9,Research,Writer,,,,,,Active\nIvy,9,Ops,Analyst,Ada,102,,,,Terminated\n"
)
DISTANCES = "From,To,Metres\nbuilding: North,building: South,180\n101,202,35\n"
TEAMS = "Team,People,Days\nOps,4,Mon Tue\nSales,6,Wed-Fri\nLegal,2,Mon Wed\nBoard,1,\n"
DESKS = "Room,Floor,Desks,Area sq ft\n1.01,1,4,400\n1.02,1,3,310\n2.01,2,3,300\n2.02,2,1,120\n2.03,2,2,190\n"
TWO_AREAS = "Room,Floor,Area,Measured\n1,1,30,24\n2,1,20,16\n3,2,25,21\n"
FEW = "Name,Size\nAda,12\nBo,10\nCy,10\n"


def files(**tables):
    return [(f"{name}.csv", text.encode()) for name, text in tables.items()]


class Planner:
    """Does to one workspace what the dashboard would, and then says what it holds."""

    def __init__(self, store, name, dataset, settings=None):
        self.store, self.name, self.problems, self.extras = store, name, [], {}
        dataset.problem()
        self.update(lambda _: Snapshot(settings=settings or Settings()), f"Opened {name}", dataset)

    @property
    def now(self):
        return self.store.workspaces.get(self.name).snapshot

    @property
    def dataset(self):
        return Dataset.from_json(self.store.datasets.get(self.now.dataset))

    @property
    def problem(self):
        return self.problem_of(self.now)

    def problem_of(self, held):
        return held.settings.apply(Dataset.from_json(self.store.datasets.get(held.dataset)).problem())

    def update(self, change, step="", dataset=None):
        text = dataset and dataset.to_json()
        self.store.workspaces.update(
            self.name, change, seen=0, author="tab", dataset=text, name=self.name, step=step
        )

    def edit(self, step, dataset):
        self.update(lambda snapshot: snapshot, step, dataset)

    def correct(self, index, change):
        drawings = list(self.dataset.drawings)
        drawings[index] = change(drawings[index])
        self.edit(f"Corrected {drawings[index].file}", self.dataset.with_drawings(drawings))

    def adjust(self, change):
        self.update(lambda snapshot: replace(snapshot, settings=change(snapshot.settings)))

    def move(self, entity, room):
        now = self.now
        result = Result(Status.FEASIBLE, {**now.plan, entity: room})
        attempt = Attempt(now.dataset, now.settings, result, by_hand=True)
        self.update(lambda snapshot: snapshot.after(attempt), f"Moved {entity} by hand")

    def run(self, purpose=Purpose.SOLVE, title="Solved", settings=None, **more):
        now, jobs = self.now, self.store.jobs
        task = Task(purpose, title, now.dataset, settings or now.settings, 2, now.plan, **more)
        job = jobs.add(self.name, task, "server")
        jobs.begin(job)
        work(task, self.store.datasets.get(now.dataset), Event(), 2, lambda found: jobs.report(job, found))
        jobs.finish(job, Phase.DONE)

    def rule(self, kind, subject=None):
        return next(c for c in self.problem.constraints if c.kind == kind and subject in (None, c.subject))

    def finish(self, out):
        """Save a scenario, export the plan, and describe it all."""
        now, workspaces = self.now, self.store.workspaces
        self.store.scenarios.save(self.name, now)
        found = {
            "now": self.snapshot(now),
            "history": [
                [s.name, self.snapshot(workspaces.step(s.id))] for s in workspaces.history(self.name)
            ],
            "jobs": {
                purpose: self.job(job)
                for purpose in (Purpose.TRIAL, Purpose.SWEEP, Purpose.SAVINGS)
                if (job := self.store.jobs.latest(self.name, purpose))
            },
        }
        if now.plan:
            result = replace(now.planned.result, score=score(self.problem, now.plan))
            path = out / f"{self.name}.xlsx"
            path.write_bytes(write_workbook(self.dataset, now.settings, result))
            back = load_paths([path])
            found["workbook"] = self.work(back.settings.apply(back.dataset.problem()), back.plan)
        return plain(found | self.extras | {"problems": self.problems})

    def work(self, problem, plan):
        """A problem is written once, and named by its place among the case's problems."""
        if (whole := posed(problem)) not in self.problems:
            self.problems.append(whole)
        penalty = plan and score(problem, plan).penalty
        return {"problem": self.problems.index(whole), "plan": plan, "penalty": penalty}

    def snapshot(self, snapshot):
        attempts = {name: getattr(snapshot, name) for name in ("planned", "previous", "failed")}
        return self.work(self.problem_of(snapshot), snapshot.plan) | {
            name: self.attempt(attempt) for name, attempt in attempts.items() if attempt
        }

    def attempt(self, attempt):
        result, why = attempt.result, attempt.result.explanation
        return self.work(self.problem_of(attempt), result.plan) | {
            "status": result.status,
            "bound": result.bound,
            "by_hand": attempt.by_hand,
            "explanation": why
            and [rule_rows(why.conflict), why.minimal, rule_rows(why.soften), why.cheapest, why.witness],
        }

    def job(self, job):
        if job.savings:
            fields = "scope title floors area desks cost people verdict reason changes moving overfull broken"
            lines = [[getattr(line, field) for field in fields.split()] for line in job.savings.lines]
            return {"title": job.task.title, "lines": lines}
        return {
            "title": job.task.title,
            "labels": [point.label for point in job.task.points],
            "attempts": [self.attempt(job.attempt(index)) for index in range(len(job.results))],
        }


def uploaded(store, name, paths):
    """Drop the files, which takes the suggestions, give a size if one is asked for, and solve."""
    dataset = load_paths(paths).dataset
    if dataset.reading.needs_size:
        dataset = dataset.with_size(8)
    planner = Planner(store, name, dataset.with_suggested())
    planner.run()
    return planner


def office(store, name):
    dataset = load(files(rooms=ROOMS, staff=STAFF, distances=DISTANCES), suggested=True).dataset
    planner = Planner(store, name, dataset)
    planner.run()
    return planner


def typed_rules(store):
    planner = office(store, "typed-rules")
    planner.edit("Took a suggestion", planner.dataset.with_suggestion("private_rooms"))
    typed = [
        Constraint("non_allocation", "everyone except Gus; Hal", ("type: Lab",), Mode.HARD),
        Constraint("allocation", "group: Sales", ("Wing: East", "S2"), weight=4),
        Constraint("within", "group: Ops", ("group: Research",), limit=15),
        Constraint("adjacency", "Ada", ("Dee",)),
        Constraint("vacate", "each floor", weight=3),
    ]
    planner.edit("Added rules", planner.dataset.with_rules(typed))
    planner.edit("Deleted a rule", planner.dataset.without_rule(planner.rule("stay", "Cy")))
    planner.edit("Changed the desks", planner.dataset.with_seats({"102": 3}))
    planner.edit("Copied adjacency", planner.dataset.with_adjacency_typed())
    planner.run()
    draft = replace(Draft.of(planner.problem, planner.rule("non_allocation")), mode=Mode.SOFT, weight=6)
    store.remember(f"draft/{planner.name}", draft.to_json())
    store.remember(f"seconds/{planner.name}", "45")
    planner.extras = {"draft": rule_rows([draft.rule, planner.rule("non_allocation")]), "seconds": 45}
    return planner


def switches(store):
    planner = office(store, "switches")
    teams = planner.rule("keep_together")
    sales = next(member for member in planner.problem.members(teams) if "Sales" in member.subject)
    planner.adjust(
        lambda settings: (
            replace(settings, pins={"Hal": "102"}, available={"S1": False, "104": True})
            .with_kind_mode("choice", Mode.OFF)
            .with_weight("overuse", 3.5)
            .with_weight("stay", 2)
            .with_mode([sales], Mode.HARD)
            .with_mode([planner.rule("stay", "Ada")], Mode.HARD)
            .with_mode([planner.rule("seats", "101")], Mode.SOFT)
            .with_mode([planner.rule("group_by", "Cy")], Mode.OFF)
            .with_own_weight(planner.rule("stay", "Bo").key, 17)
            .with_own_weight(teams.key, 11)
        )
    )
    planner.run()
    planner.move("Cy", "104")
    filed, settings = planner.dataset.problem(), planner.now.settings
    points = tuple(share_points(filed, settings, "keep_together", 3))
    planner.run(Purpose.SWEEP, "The share of Keep together", points=points, kind="keep_together")
    return planner


def side_work(store):
    planner = office(store, "side-work")
    filed, settings = planner.dataset.problem(), planner.now.settings
    points = tuple(weight_points(filed, settings, "stay", 3))
    planner.run(Purpose.SWEEP, "The weight of Stay", points=points, kind="stay")
    planner.run(Purpose.SAVINGS, "Spare space")
    insisting = settings.with_mode([planner.rule("stay", "Fay"), planner.rule("choice", "Bo")], Mode.HARD)
    planner.run(Purpose.TRIAL, "Insist", insisting, baseline=settings, bound=planner.now.planned.result.bound)
    return planner


def floor_given_up(store):
    planner = office(store, "floor-given-up")
    planner.run(Purpose.SAVINGS, "Spare space")
    line, filed = store.jobs.latest(planner.name, Purpose.SAVINGS).savings.best, planner.dataset.problem()
    settings = giving_up(planner.problem, line.floors, planner.now.settings)
    attempt = Attempt(planner.now.dataset, settings, line.result(settings.apply(filed)))
    planner.update(lambda old: replace(old, settings=settings).after(attempt), f"Gave up {line.title}")
    return planner


def infeasible(store):
    planner = office(store, "infeasible")
    planner.adjust(
        lambda s: replace(s, pins={"Eli": "101", "Fay": "S1"}).with_kind_mode("keep_together", Mode.HARD)
    )
    planner.run()
    assert planner.now.failed.result.explanation.conflict
    return planner


def newer_list(store):
    """A leaver brought back, a list without someone whom a rule and a pin name, and one building alone."""
    planner = office(store, "newer-list")
    dataset = planner.dataset
    planner.edit("Brought rows back", dataset.with_table(1, dataset.tables[1].with_rows_back()))
    planner.edit("Added a rule", planner.dataset.with_rules([Constraint("same_room", "Hal", ("Bo",))]))
    planner.adjust(lambda settings: replace(settings, pins={"Hal": "101", "Ada": "103"}))
    newer = STAFF.replace("Hal,9,Research,Writer", "Jo,9,Sales,Rep")
    planner.edit("Uploaded staff.csv", load(files(staff=newer), onto=planner.dataset).dataset)
    dataset = planner.dataset
    planner.edit("Chose the rooms", replace(dataset, only={"building": ("North",)}).after(dataset))
    planner.edit("Changed the adjacency", replace(planner.dataset, adjacency=Adjacency.NONE))
    planner.run()
    assert planner.dataset.gone
    return planner


def split_teams(store):
    planner = Planner(store, "split-teams", load(files(rooms=DESKS, teams=TEAMS), suggested=True).dataset)
    planner.adjust(lambda settings: replace(settings, pins={"Sales#2": "2.01"}))
    planner.run()
    assert planner.problem.has_days and planner.problem.entity["Ops#1"].part_of
    return planner


def chosen_columns(store):
    planner = Planner(store, "chosen-columns", load(files(rooms=TWO_AREAS, staff=FEW)).dataset)
    dataset, table = planner.dataset, planner.dataset.tables[0]
    chosen = with_columns(table, {**table.layout.columns, "area": 3})
    planner.edit("Changed how rooms.csv is read", dataset.with_table(0, chosen).after(dataset))
    store.remember(*memory_of(chosen))
    planner.run()
    planner.extras = {"next_files": {"rooms.csv": TWO_AREAS, "staff.csv": FEW}}
    return planner


def two_distances(store, shared):
    """Two `within` rules share a key, so what is set for one is set for both."""
    planner = uploaded(store, "two-distances", [shared / "faults/two-distances"])
    planner.adjust(lambda settings: settings.with_own_weight(planner.rule("within").key, 7))
    planner.run()
    planner.adjust(lambda settings: settings.with_mode([planner.rule("within")], Mode.SOFT))
    planner.run()
    return planner


def corrected_drawing(store, shared):
    planner = uploaded(store, "corrected-drawing", [shared / "misreadings/dxf-cm-says-inches"])
    view = planner.dataset.reading.fitted.views[0].view
    planner.correct(0, lambda drawing: replace(drawing, metres=0.011))
    planner.correct(0, lambda drawing: replace(drawing, layer=view.layer))
    planner.correct(0, lambda drawing: drawing.with_floor(view.key, Floor("", "Mezzanine")))
    planner.run()
    return planner


def placed_rooms(store, shared):
    planner = uploaded(store, "placed-rooms", [shared / "misreadings/tiff-pages"])
    view, rooms = planner.dataset.reading.fitted.views[0].view, planner.problem.rooms
    planner.correct(0, lambda drawing: drawing.with_floor(view.key, rooms[0].storey))
    planner.correct(0, lambda drawing: drawing.with_room(rooms[0].id, Placement(view.key, (10.0, 12.0))))
    planner.correct(0, lambda drawing: drawing.with_room(rooms[1].id, Placement(view.key, (30.0, 12.0))))
    planner.correct(0, lambda drawing: replace(drawing, metres=0.25))
    planner.run()
    assert planner.problem.rooms[0].x is not None
    return planner


def drawn_sample(store):
    sample = next(each for each in SAMPLES.values() if each.load().dataset.drawings)
    planner = Planner(store, "drawn-sample", sample.load().dataset)
    planner.correct(0, lambda drawing: replace(drawing, layer=NO_LAYER))
    planner.run()
    return planner


def from_release_1(store):
    """Work that release 1 read, whose planner declined release 2's reading."""
    loaded = load_paths([Path(__file__).parents[1] / "release_1/toilets.xlsx"])
    planner = Planner(store, "from-release-1", loaded.dataset, loaded.settings)
    names = "\n".join(sorted({table.file for table in loaded.dataset.tables}))
    store.remember(f"reading-declined/{planner.name}", names)
    planner.run()
    assert planner.dataset.reread_changes()
    return planner


def planners(store, shared):
    names = shared / "faults/room-names"
    uploads = {folder.name: [folder] for folder in sorted(shared.glob("misreadings/*/"))} | {
        "university": [shared / "university/Biosciences offices.xlsx"],
        "room-names-b": [names / "rooms B.csv", names / "staff B.csv"],
        "room-names-c": [names / "rooms C.xlsx", names / "HR export Nov.xlsx"],
    }
    for make in (typed_rules, switches, side_work, floor_given_up, infeasible, newer_list, split_teams):
        yield make(store)
    yield from (make(store, shared) for make in (two_distances, corrected_drawing, placed_rooms))
    yield from (make(store) for make in (chosen_columns, drawn_sample, from_release_1))
    for name, paths in uploads.items():
        try:
            yield uploaded(store, name, paths)
        except InputError:
            print(f"Release 2 refuses {name}.")


def main(out, shared):
    cases = (
        f"{json.dumps(planner.name)}:{json.dumps(planner.finish(out), separators=(',', ':'))}"
        for planner in planners(Store(out), shared)
    )
    (out / "expected.json").write_text("{\n" + ",\n".join(cases) + "\n}\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
