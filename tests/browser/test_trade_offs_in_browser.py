"""The five ways to weigh a wish, each on a tiny office, where every solve ends with a proof."""

import re

import pytest
from dashboard_driver import (
    AMPLE,
    chart,
    choose,
    click,
    click_mark,
    enter,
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
from made_up_data import campus, dataset_of
from playwright.sync_api import expect

from osa.analysis.edits import next_best_rooms
from osa.analysis.outcomes import grouped
from osa.planning.scorer import score
from osa.rules.rule import Mode
from osa.solver import solve as solve_problem
from osa.store import Purpose

OFFICE = dataset_of(
    rooms=[
        ("room", "area", "floor", "adjacent"),
        ("101", 12, 1, "102"),
        ("102", 20, 1, "103"),
        ("103", 14, 1, ""),
        ("201", 10, 2, "202"),
        ("202", 22, 2, ""),
    ],
    entities=[
        ("entity", "size", "group", "head"),
        ("Ann", 10, "Sales", ""),
        ("Bo", 10, "Sales", "Ann"),
        ("Cy", 11, "Legal", ""),
        ("Di", 9, "Legal", "Cy"),
        ("Ed", 12, "Post", ""),
        ("Flo", 8, "Post", "Ed"),
    ],
    constraints=[
        ("kind", "subject", "target", "mode", "weight"),
        ("not_sharing", "Cy", "", "hard", ""),
        ("not_sharing", "Ann", "", "soft", ""),
        ("same_room", "Ann", "Bo", "soft", ""),
        ("away_from", "Ed", "Cy", "soft", ""),
        ("adjacency", "Ed", "Cy", "soft", 1),
    ],
)
"""Ann's two wishes clash, and so do Ed's."""
SOLVED = re.compile(r"^\w*\s*Penalty [\d,.]+:")


def scored(snapshot):
    return score(snapshot.settings.apply(OFFICE.problem()), snapshot.plan)


@pytest.fixture(scope="module")
def best():
    return solve_problem(OFFICE.problem(), time_limit=AMPLE)


@pytest.fixture
def workspace(page, server, best):
    """A solved office, open on the Plan page."""
    id = server.workspace(OFFICE, result=best)
    page.goto(f"/plan?w={id}")
    return id


def test_everything_hard_is_explained_and_one_button_leads_out(page, server):
    id = server.workspace(OFFICE)
    page.goto(f"/constraints?w={id}")
    press(page, "All hard")
    solve(page, "No plan can meet these hard constraints")
    failed = server.snapshot(id).failed
    explanation, problem = failed.result.explanation, failed.settings.apply(OFFICE.problem())
    expect(page.locator(".st-key-conflict")).to_contain_text(
        grouped(problem, explanation.conflict)[0].sentence
    )
    assert explanation.minimal

    click(page.get_by_role("button", name=re.compile("Soften .* and solve")))
    expect(verdict(page)).to_contain_text(SOLVED)
    after = server.snapshot(id)
    assert after.settings.modes == {constraint.key: Mode.SOFT for constraint in explanation.soften}
    assert scored(after).valid


def test_a_wish_is_priced_then_discarded_or_kept(page, server, workspace):
    before = server.snapshot(workspace)
    open_tab(page, "Violated constraints")
    expect(page.locator(".st-key-violations")).to_contain_text("should be n")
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
    baseline = score(OFFICE.problem(), server.store.jobs.latest(workspace, Purpose.TRIAL).results[1].plan)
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
    switch(page, "same_room", "Off")
    solve(page, SOLVED)
    second = server.snapshot(workspace)
    save("Teams apart")

    open_tab(page, "Compare")
    expect(page.get_by_text("scored here under the weights of As filed")).to_be_visible()
    cells = page.locator("[role=gridcell]")
    like_for_like = score(OFFICE.problem(), second.plan).penalty
    assert like_for_like > scored(second).penalty
    expect(cells).to_contain_text(["Penalty", f"{scored(first).penalty:,.2f}", f"{like_for_like:,.2f}"])
    expect(cells).to_contain_text(["Same room", "soft", "off"])
    expect(tiles(page, "compared-map-1")).to_have_count(len(OFFICE.problem().rooms))

    open_tab(page, "Scenarios")
    click(row("As filed").get_by_role("button", name="Open"))
    expect(row("As filed")).to_contain_text("open now")
    assert server.snapshot(workspace) == first
    click(row("As filed").get_by_role("button", name="Copy"))
    click(row("As filed (2)").get_by_role("button", name="Rename"))
    enter(page.get_by_role("textbox", name="New name"), "Spare")
    expect(row("Spare")).to_be_visible()
    page.keyboard.press("Escape")
    click(row("Spare").get_by_role("button", name="Delete"))
    press(page, "Delete for good")
    expect(row("Spare")).to_have_count(0)

    open_tab(page, "History")
    click(page.get_by_role("button", name="Go back to this").nth(1))
    wait_until(lambda: server.snapshot(workspace) == second)


def test_a_sweep_plots_its_points_and_a_click_opens_one(page, server, workspace):
    go_to(page, "Trade-offs")
    open_tab(page, "Sweeps")
    choose(page, "Kind", "Same room")
    choose(page, "Time for each point", "60 s")
    press(page, "Run sweep")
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


def test_a_sweep_tells_its_progress_and_can_be_stopped(page, server):
    page.goto(f"/trade_offs?w={server.workspace(campus(100))}")
    open_tab(page, "Sweeps")
    choose(page, "Time for each point", "60 s")
    press(page, "Run sweep")
    expect(page.locator(".st-key-progress")).to_contain_text(re.compile(r"\d of \d points done"))
    press(page, "Stop")
    expect(page.get_by_text("Stopped early")).to_be_visible()


def test_overruling_shows_the_price_and_a_solve_keeps_the_pins(page, server, workspace):
    before, problem = server.snapshot(workspace), OFFICE.problem()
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
    click(panel.locator("[class*=st-key-next-best] button").first)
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
    one, *others = OFFICE.problem().entities
    other = next(entity for entity in others if before[entity.id] != before[one.id])
    choose(page, "Find a person", one.label)
    choose(page, "Swap with", other.label)
    press(page, "Swap")
    expect(verdict(page)).to_contain_text("edited by hand")
    assert server.snapshot(workspace).plan == before | {one.id: before[other.id], other.id: before[one.id]}
