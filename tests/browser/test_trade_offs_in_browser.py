"""The five ways to weigh a wish, each on the department sample."""

import re

import pytest
from dashboard_driver import (
    chart,
    choose,
    click_mark,
    figure,
    go_to,
    open_tab,
    press,
    settle,
    solve,
    switch,
    tiles,
    verdict,
    wait_until,
)
from playwright.sync_api import expect

from osa.analysis.edits import next_best_rooms
from osa.analysis.outcomes import grouped
from osa.files import SAMPLES
from osa.planning.scorer import score
from osa.rules.rule import Mode
from osa.store import Purpose

DEPARTMENT = SAMPLES["department"].load().dataset
SOLVED = re.compile(r"^\w*\s*Penalty [\d,.]+:")


def scored(snapshot):
    return score(snapshot.settings.apply(DEPARTMENT.problem()), snapshot.plan)


@pytest.fixture(scope="module")
def first_solve():
    """Filled by the first test that needs a plan, so that the others need not wait for one."""
    return {}


@pytest.fixture
def workspace(page, server, first_solve):
    """A solved department, open on the Plan page."""
    id = server.workspace(DEPARTMENT, seconds=2)
    if first_solve:
        server.store.workspaces.update(
            id, lambda _: first_solve["snapshot"], seen=1, author="", step="Solved"
        )
    page.goto(f"/plan?w={id}")
    if not first_solve:
        solve(page, SOLVED)
        first_solve["snapshot"] = server.snapshot(id)
    settle(page)
    return id


def test_everything_hard_is_explained_and_one_button_leads_out(page, server):
    id = server.workspace(DEPARTMENT, seconds=60)
    page.goto(f"/constraints?w={id}")
    press(page, "All hard")
    solve(page, "No plan can meet these hard constraints")
    failed = server.snapshot(id).failed
    explanation, problem = failed.result.explanation, failed.settings.apply(DEPARTMENT.problem())
    expect(page.locator(".st-key-conflict")).to_contain_text(
        grouped(problem, explanation.conflict)[0].sentence
    )
    assert explanation.minimal

    choose(page, "Time limit", "for up to 2 s")
    wait_until(lambda: server.store.recall(f"seconds/{id}") == "2")
    page.get_by_role("button", name=re.compile("Soften .* and solve")).click()
    expect(verdict(page)).to_contain_text(SOLVED)
    after = server.snapshot(id)
    assert after.settings.modes == {constraint.key: Mode.SOFT for constraint in explanation.soften}
    assert scored(after).valid


def test_a_wish_is_priced_then_discarded_or_kept(page, server, workspace):
    before = server.snapshot(workspace)
    open_tab(page, "Violated constraints")
    choose(page, "Kind", "Same room")
    expect(page.locator(".st-key-violations")).not_to_contain_text("should be n")
    settle(page)
    asked = next(v.constraint for v in scored(before).violations if v.constraint.kind == "same_room")

    press(page, "What if this were hard?")
    expect(page.locator(".st-key-trial")).to_contain_text(re.compile("Insisting costs.*moves", re.DOTALL))
    press(page, "Discard")
    expect(page.locator(".st-key-trial")).to_be_hidden()
    assert server.snapshot(workspace) == before

    press(page, "What if this were hard?")
    expect(page.get_by_role("button", name="Keep this plan")).to_be_visible()
    answer = page.locator(".st-key-trial").inner_text()
    baseline = score(DEPARTMENT.problem(), server.store.jobs.latest(workspace, Purpose.TRIAL).results[1].plan)
    press(page, "Keep this plan")
    expect(page.locator(".st-key-trial")).to_be_hidden()
    after = server.snapshot(workspace)
    assert after.settings.modes == {asked.key: Mode.HARD}
    assert scored(after).valid
    price = round(scored(after).penalty - baseline.penalty, 2)
    assert price >= 0
    assert (f"{price:,.2f} points" if price else "costs nothing") in answer


def test_scenarios_are_saved_compared_and_reopened(page, server, workspace):
    def save(name):
        go_to(page, "Trade-offs")
        page.get_by_role("textbox", name="Scenario name").fill(name)
        press(page, "Save scenario")
        expect(row(name)).to_contain_text("open now")

    def row(name):
        return page.locator("[class*=st-key-scenario-]").filter(has=page.get_by_text(name, exact=True))

    first = server.snapshot(workspace)
    save("As filed")
    go_to(page, "Constraints")
    switch(page, "group_by", "Off")
    solve(page, SOLVED)
    second = server.snapshot(workspace)
    save("Teams apart")

    open_tab(page, "Compare")
    expect(page.get_by_text("scored here under those of As filed")).to_be_visible()
    cells = page.locator("[role=gridcell]")
    like_for_like = score(DEPARTMENT.problem(), second.plan).penalty
    expect(cells).to_contain_text(["Penalty", f"{scored(first).penalty:,.2f}", f"{like_for_like:,.2f}"])
    expect(cells).to_contain_text(["Group by", "soft", "off"])
    expect(tiles(page, "compared-map-1")).to_have_count(len(DEPARTMENT.problem().rooms))

    open_tab(page, "Scenarios")
    row("As filed").get_by_role("button", name="Open").click()
    expect(row("As filed")).to_contain_text("open now")
    assert server.snapshot(workspace) == first
    row("As filed").get_by_role("button", name="Copy").click()
    row("As filed (2)").get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="New name").fill("Spare")
    page.keyboard.press("Enter")
    expect(row("Spare")).to_be_visible()
    page.keyboard.press("Escape")
    row("Spare").get_by_role("button", name="Delete").click()
    press(page, "Delete for good")
    expect(row("Spare")).to_have_count(0)

    open_tab(page, "History")
    page.get_by_role("button", name="Go back to this").nth(1).click()
    wait_until(lambda: server.snapshot(workspace) == second)


def test_a_sweep_plots_its_points_and_a_click_opens_one(page, server, workspace):
    go_to(page, "Trade-offs")
    open_tab(page, "Sweeps")
    choose(page, "Kind", "Same room")
    choose(page, "Time for each point", "1 s")
    press(page, "Run sweep")
    expect(page.locator(".st-key-progress")).to_contain_text(re.compile("[1-5] of 6 points done"))
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    expect(page.locator(".st-key-sweep-points").get_by_role("button", name="Open")).to_have_count(6)
    expect(page.locator(".st-key-sweep-points")).to_contain_text("★")
    settle(page)

    job = server.store.jobs.latest(workspace, Purpose.SWEEP)
    click_mark(page, chart(page, "sweep").locator(".scatterlayer .point").first)
    expect(page).to_have_title("Plan · OSA")
    opened = server.snapshot(workspace)
    assert opened.planned in [job.attempt(index) for index in range(6)]
    expect(figure(page, "Penalty")).to_have_text(f"{scored(opened).penalty:,.2f}")


def test_overruling_shows_the_price_and_a_solve_keeps_the_pins(page, server, workspace):
    before, problem = server.snapshot(workspace), DEPARTMENT.problem()
    private = next(c.subject for c in problem.constraints if (c.kind, c.mode) == ("not_sharing", Mode.HARD))
    fixed = {id for c in problem.constraints if c.mode == Mode.HARD for id in (c.subject, *c.targets)}
    mover = next(entity for entity in problem.entities if entity.id not in fixed)
    panel = page.locator(".st-key-entity-panel")

    choose(page, "Find a person", mover.label)
    choose(page, "Move to", before.plan[private])
    expect(panel).to_contain_text("It breaks a hard constraint")
    press(page, "Move")
    expect(verdict(page)).to_contain_text("This plan is not valid. It was edited by hand")
    press(page, "Undo")
    expect(verdict(page)).to_contain_text(SOLVED)
    assert server.snapshot(workspace) == before

    best = next_best_rooms(problem, before.plan, mover.id)[0]
    panel.locator("[class*=st-key-next-best] button").first.click()
    expect(panel).to_contain_text(f"changes the penalty by {best.cost:+,.2f}" if best.cost else "by 0.00")
    press(page, "Move")
    expect(verdict(page)).to_contain_text("edited by hand")
    press(page, "Back")
    expect(figure(page, "Penalty")).to_have_text(f"{scored(before).penalty + best.cost:,.2f}")

    choose(page, "Open a room", before.plan[private])
    press(page, "Pin everyone on this floor")
    expect(page.get_by_role("button", name="Unpin everyone")).to_be_visible()
    pins = server.snapshot(workspace).settings.pins
    assert pins[mover.id] == best.room and pins[private] == before.plan[private]
    press(page, "Solve")
    wait_until(lambda: not server.snapshot(workspace).planned.by_hand)
    assert pins.items() <= server.snapshot(workspace).plan.items()


def test_two_people_swap_rooms(page, server, workspace):
    before = server.snapshot(workspace).plan
    one, *others = DEPARTMENT.problem().entities
    other = next(entity for entity in others if before[entity.id] != before[one.id])
    choose(page, "Find a person", one.label)
    choose(page, "Swap with", other.label)
    press(page, "Swap")
    expect(verdict(page)).to_contain_text("edited by hand")
    assert server.snapshot(workspace).plan == before | {one.id: before[other.id], other.id: before[one.id]}
