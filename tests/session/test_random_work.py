"""A planner who does things at random. Undo always restores, and every output tells the same figures."""

import html
import io
import re
import shutil
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from made_up_work import OFFICE, ROOMS, STAFF, TWO_DISTANCES, Planner

from osa.files.export.restoring import BY_RULE
from osa.files.export.summary import BY_HAND
from osa.files.table import Role
from osa.rules.rule import Constraint, Mode

UPLOADS = [
    OFFICE,
    {"staff": STAFF.replace("Hal,Legal", "Ivy,Sales") + "Jo,Legal,Red,Lawyer,9,\n"},
    {"rooms": ROOMS.replace("301,3,20,2", "301,3,14,1") + "302,3,25,2,10,0,\n"},
    {"rules": TWO_DISTANCES.replace("soft,2,5", "soft,2,8") + "same_room,Bo,Cy,soft,4,\n"},
    {"rooms": "room,desks,floor\nA,4,1\nB,4,2\n", "staff": "team,head count\nSales,5\nLegal,2\n"},
]
CELLS = {
    Role.ROOMS: {"room": ["901", "902"], "area": ["12", "40", "lots"], "seats": ["1", "5"]},
    Role.ENTITIES: {"entity": ["Zoe", "Yan"], "group": ["Legal", "Labs"], "size": ["4", "25"]},
}
modes, weights, picks = st.sampled_from(Mode), st.sampled_from([0, 1.5, 40]), st.integers(0, 60)
with_work = precondition(lambda self: self.session.work)
with_plan = precondition(lambda self: self.session.work and self.session.work.plan)
with_rules = precondition(lambda self: self.session.work and self.session.work.stated.constraints)


def pick(items, number):
    items = list(items)
    return items[number % len(items)]


class RandomWork(RuleBasedStateMachine):
    """`past` and `future` are the model: a plain stack of whole states on each side of the present."""

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.planner = Planner(self.folder)
        self.past, self.now, self.future = [], self.state(), []
        self.steps = 0

    def teardown(self):
        shutil.rmtree(self.folder)

    @property
    def session(self):
        return self.planner.session

    def state(self):
        session = self.session
        with closing(sqlite3.connect(session.store.path)) as db:
            remembered = dict(db.execute("SELECT key, value FROM memory"))
        return session.snapshot, session.dataset.to_json(), session.workspace.name, remembered

    def some_rule(self, number):
        return pick((c for c in self.session.problem.constraints if not c.origin.is_setting), number)

    @initialize()
    def start(self):
        self.planner.upload(**OFFICE | {"rules": TWO_DISTANCES})

    @rule(files=st.sampled_from(UPLOADS))
    def upload(self, files):
        self.planner.upload(**files)

    @with_work
    @rule(role=st.sampled_from(list(CELLS)), row=picks, column=picks, text=picks)
    def edit(self, role, row, column, text):
        index, table = self.planner.table(role)
        name = pick((each for each in CELLS[role] if each in table.layout.columns), column)
        row = pick(self.session.dataset.data_rows(index), row)
        self.planner.edit(role, row, name, pick(CELLS[role][name], text))

    @with_work
    @rule(header=st.sampled_from(["squad", "team"]))
    def choose_a_column(self, header):
        if "squad" in self.planner.table(Role.ENTITIES)[1].headers:
            self.planner.read_team_from(header)

    @with_rules
    @rule(number=picks, mode=modes, weight=weights, how=st.integers(0, 6))
    def switch(self, number, mode, weight, how):
        rules, chosen = self.session.rules, self.some_rule(number)
        action, *arguments = [
            (rules.set_mode, [chosen], mode),
            (rules.set_kind, chosen.kind, mode),
            (rules.set_own_weight, chosen, weight),
            (rules.set_weight, chosen.kind, weight),
            (rules.set_all, mode),
            (rules.reset, chosen.kind),
            (rules.reset_all,),
        ][how]
        assert action(*arguments)

    @with_work
    @rule(one=picks, other=picks, metres=st.sampled_from([5, 20]))
    def add_a_rule(self, one, other, metres):
        people = self.session.problem.entity
        self.session.rules.add(Constraint("within", pick(people, one), (pick(people, other),), limit=metres))

    @with_rules
    @rule(number=picks, mode=st.none() | modes)
    def rewrite_or_delete_a_rule(self, number, mode):
        old = self.some_rule(number)
        self.session.rules.rewrite(old, replace(old, mode=mode)) if mode else self.session.rules.delete(old)

    @with_plan
    @rule(who=picks, where=picks, pin=st.booleans())
    def move(self, who, where, pin):
        work = self.session.work
        entity, room = pick(work.plan, who), pick(work.problem.room, where)
        if work.plan[entity] == room:
            (self.session.seating.pin if pin else self.session.seating.unpin)([entity])
        else:
            self.planner.move(entity, room, pin)

    @with_work
    @rule(number=picks)
    def close_or_reopen(self, number):
        room, seating = pick(self.session.problem.rooms, number), self.session.seating
        (seating.close if room.available else seating.reopen)([room.id])

    @with_work
    @rule()
    def solve(self):
        self.planner.solve()

    @with_plan
    @rule()
    def export_and_restore(self):
        before = self.session.work
        self.session.intake.upload([("plan.xlsx", self.session.downloads.workbook()())])
        after = self.session.work
        assert (after.problem.constraints, after.plan) == (before.problem.constraints, before.plan)

    @rule(number=st.none() | picks)
    def save_or_open_a_scenario(self, number):
        scenarios = self.session.scenarios
        if number is None or not (saved := scenarios.all()):
            assert scenarios.save(f"Scenario {len(scenarios.all())}")
        else:
            assert scenarios.open(pick(saved, number))
            assert self.session.snapshot == scenarios.state_of(pick(saved, number).id)

    @precondition(lambda self: self.planner.steps())
    @rule(number=picks)
    def go_back(self, number):
        step = pick(self.session.history.steps(), number)
        assert self.session.history.go_back(step)
        assert self.session.snapshot == self.session.history.state_after(step)

    @rule()
    def restart(self):
        self.planner.restart()
        assert self.state() == self.now

    @rule(times=st.integers(1, 3))
    def undo(self, times):
        for _ in range(times):
            self.travel(self.session.history.undo, self.past, self.future)

    @rule()
    def redo(self):
        self.travel(self.session.history.redo, self.future, self.past)

    def travel(self, action, towards, behind):
        assert action() == bool(towards)
        if towards:
            behind.append(self.now)
            self.now = towards.pop()
        assert self.state() == self.now

    @invariant()
    def an_action_is_at_most_one_step_and_can_be_undone(self):
        """Any other change to the state was an action's. Undo and Redo are tried on it at once."""
        if (state := self.state()) != self.now:
            self.past.append(self.now)
            self.now, self.future = state, []
            self.undo(1)
            self.redo()

    @invariant()
    def pages_workbook_and_report_agree(self):
        """At every third step, since a report takes longer than all the rest."""
        session, self.steps = self.session, self.steps + 1
        if self.steps % 3 or not (session.work and session.work.plan):
            return
        shown = session.work.assessment.shown
        figures = {figure.label: str(figure.value) for figure in shown.all_figures}
        book = openpyxl.load_workbook(io.BytesIO(session.downloads.workbook()()))
        summary = {label: value for label, value, _ in book["Summary"].iter_rows(max_col=3, values_only=True)}
        report = session.downloads.report()().partition("</head>")[2]
        pairs = re.findall(r"<dt[^>]*>(.*?)</dt>\s*<dd[^>]*>(.*?)</dd>", report)
        reported = {html.unescape(label): html.unescape(value) for label, value in pairs}

        assert {label: str(summary[label]) for label in figures} == figures
        assert {label: reported[label] for label in figures} == figures
        assert summary["Total"] == pytest.approx(shown.score.penalty)
        if shown.score.valid:
            assert f"{shown.score.penalty:,.2f}" in report
        if shown.score.valid and not shown.is_unsolved:
            assert shown.result.summary() in summary and shown.result.summary() in html.unescape(report)
        for outcome in shown.broken:
            assert outcome.sentence in {row[1] for row in book[BY_RULE].values}
            assert outcome.sentence in html.unescape(report)
        by_hand = session.work.assessment.by_hand
        assert (BY_HAND in summary, "edited by hand" in report) == (by_hand, by_hand)


TestRandomWork = RandomWork.TestCase
TestRandomWork.settings = settings(
    max_examples=12,
    stateful_step_count=20,
    derandomize=True,
    phases=[Phase.generate],  # Shrinking would take minutes, and a failing run is short enough to read.
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
