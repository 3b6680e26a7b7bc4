"""A session on a real store with the real solver, and a small made-up office to work on."""

from threading import Event

from osa.files.guessing.choices import with_columns
from osa.files.table import Role
from osa.jobs.work import work
from osa.session import Library, Session, Tab
from osa.session.proposals import Proposal
from osa.store import Phase, SolveTask, Store
from osa.wording.parties import parties

ROOMS = """room,floor,area,seats,x,y,adjacent
101,1,30,3,0,0,102
102,1,30,3,10,0,101
201,2,30,3,0,0,202
202,2,30,3,10,0,
301,3,20,2,0,0,
"""
STAFF = """name,team,squad,role,size,current room
Ann,Sales,Red,Director,12,301
Bo,Sales,Red,Rep,10,101
Cy,Sales,Blue,Rep,10,201
Flo,Legal,Blue,Director,10,102
Gus,Legal,Red,Lawyer,9,102
Hal,Legal,Blue,Lawyer,9,202
"""
RULES = """kind,subject,target,mode,weight,limit
not_sharing,role: Director,,soft,100,
keep_together,each group,,soft,,
same_room,Bo,Cy,soft,,
non_allocation,Gus,301,soft,,
"""
TWO_DISTANCES = RULES + "within,Ann,Flo,hard,,60\nwithin,Ann,Flo,soft,2,5\n"
OFFICE = {"rooms": ROOMS, "staff": STAFF, "rules": RULES}


class RunnerInTurn:
    """Does what the worker process would, but only when told, so that a test chooses what comes between."""

    def __init__(self, store):
        self.store = store

    def submit(self, workspace, task):
        return self.store.jobs.add(workspace, task, "test")

    def stop(self, workspace):
        self.store.jobs.stop(workspace)

    def run(self):
        while job := self.store.jobs.next_for("test"):
            self._run(job)

    def _run(self, job):
        """A solve stops at its first plan. The other sorts are small enough to be proven at once."""
        stop = Event()

        def report(found):
            self.store.jobs.report(job.id, found)
            if isinstance(job.task, SolveTask) and found[0].plan:
                stop.set()

        work(job.task, self.store.datasets.get(job.task.dataset), stop, 2, report)
        self.store.jobs.finish(job.id, Phase.DONE)


class Planner:
    def __init__(self, folder=None):
        self.folder = folder
        self.restart()

    def restart(self):
        self.library = Library(Store(self.folder))
        self.runner, self.tab = RunnerInTurn(self.library.store), Tab("w")

    @property
    def session(self):
        """As a page makes it, afresh for each run."""
        return Session(self.tab, self.library, self.runner)

    def upload(self, **files):
        return self.session.intake.upload([(f"{name}.csv", text.encode()) for name, text in files.items()])

    def solve(self):
        assert self.session.solving.solve()
        self.runner.run()

    def rules(self, kind):
        return [rule for rule in self.session.problem.constraints if rule.kind == kind]

    def table(self, role):
        return next((i, t) for i, t in enumerate(self.session.dataset.tables) if t.layout.role is role)

    def edit(self, role, row, column, text):
        index, table = self.table(role)
        return self.session.data.edit(index, table.with_cells({(row, table.layout.columns[column]): text}))

    def read_team_from(self, header):
        index, table = self.table(Role.ENTITIES)
        columns = {**table.layout.columns, "group": table.headers.index(header)}
        return self.session.data.read_as(index, with_columns(table, columns))

    def move(self, entity, room, pin=True):
        session = self.session
        (party,) = parties(session.problem, [entity])
        return session.seating.make(Proposal.to_move(session.work, party, room), pin)

    def steps(self):
        return [step.name for step in self.session.history.steps()]
