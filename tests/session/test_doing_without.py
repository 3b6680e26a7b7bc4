"""Dismissing what is unused, and leaving out rows that have problems."""

from made_up_work import OFFICE, Planner

from osa.files.guessing.remote import remote_rows


def test_dismissing_is_a_step_that_keeps_the_plan_and_its_proof():
    planner = Planner()
    planner.upload(**OFFICE, log="Zib,Quo\n1,7\n2,8\n")
    planner.solve()
    proven, line = planner.session.work.result, planner.session.dataset.caveat
    assert "log.csv" in line and line in planner.session.downloads.report()()
    planner.session.data.dismiss(planner.session.dataset.unused)
    planner.restart()
    assert (planner.session.dataset.caveat, planner.session.work.current) == ("", True)
    assert planner.session.work.result == proven
    planner.session.history.undo()
    assert (planner.session.dataset.caveat, planner.session.work.current) == (line, True)


def test_a_bad_row_is_left_out_with_its_rule_and_is_said_until_it_is_back():
    planner = Planner()
    staff = "name,size\nAnn,9\nBo,lots\nCy,9\nDi,9\n"
    planner.upload(rooms="room,area\n1,60\n", staff=staff, rules="kind,subject\nnot_sharing,Bo\n")
    assert planner.session.problem is None
    planner.session.data.leave_out_faulty()
    assert (list(planner.session.problem.entity), planner.session.problem.constraints) == (
        ["Ann", "Cy", "Di"],
        (),
    )
    (unused,) = planner.session.dataset.unused
    assert (unused.name, unused.why) == ("1 row of staff.csv with problems", "You left out row 3.")
    planner.session.data.bring_back(unused.table, [2])
    assert planner.session.problem is None


def test_the_remote_are_left_out_at_a_word_and_rules_about_them_set_aside():
    planner = Planner()
    staff = "name,size,base\nAnn,9,York\nBo,9,Remote\nCy,9,York\n"
    planner.upload(rooms="room,area\n1,60\n", staff=staff, rules="kind,subject\nnot_sharing,Bo\n")
    (base,) = planner.session.dataset.unused
    planner.session.data.leave_out(
        base.table, remote_rows(planner.session.dataset.tables[base.table], base.place)
    )
    assert (list(planner.session.problem.entity), planner.session.dataset.unused) == (["Ann", "Cy"], ())
