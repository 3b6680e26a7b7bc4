"""The Constraints page as a planner uses it: rules as sentences, beside the heatmap."""

import re

from dashboard_driver import (
    chart,
    choose,
    click,
    figure,
    open_tab,
    press,
    settle,
    solve,
    verdict,
    wait_until,
)
from made_up_data import dataset_of
from playwright.sync_api import expect

from osa.files import Dataset
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Mode

FIRM = dataset_of(
    rooms=[
        ("room", "floor", "desks", "type"),
        ("A1", 1, 1, "Private office"),
        ("A2", 1, 3, "Open plan"),
        ("B1", 2, 2, "Open plan"),
    ],
    entities=[
        ("name", "department", "job title"),
        ("Ann", "Sales", "Sales Director"),
        ("Bo", "Sales", "Analyst"),
        ("Cy", "Sales", "Analyst"),
        ("Dot", "Legal", "Legal Director"),
        ("Ed", "Legal", "Analyst"),
    ],
).with_rules([Constraint("keep_together", "each group"), Constraint("own_rooms", "each group")])


def rules_in(server, workspace):
    return Dataset.from_json(server.store.datasets.get(server.snapshot(workspace).dataset)).reading.listed


def test_a_rule_is_written_edited_deleted_and_brought_back(page, server):
    id = server.workspace(FIRM)
    page.goto(f"/constraints?w={id}")
    editor, line = page.locator(".st-key-rule-editor"), page.locator(".st-key-line-not_sharing")
    press(page, "Add a rule")
    choose(page, "What is asked", "have a private room")
    choose(page, "Who or what", "role: Analist")
    expect(editor).to_contain_text("the nearest is 'role: Analyst'")
    expect(editor.get_by_role("button", name="Add", exact=True)).to_be_disabled()
    choose(page, "Who or what", "any with “Director” · 2 people")
    expect(editor).to_contain_text("Every Director should have a private room. It concerns 2 people.")

    page.reload()
    click(editor.get_by_role("button", name="Add", exact=True))
    expect(line).to_contain_text("2 directors")
    solve(page, "the best possible")
    expect(line).to_contain_text("kept for both directors")
    expect(figure(page, "Teams on one floor")).to_have_text("1 of 2")
    box = chart(page).bounding_box()
    assert box["x"] > line.bounding_box()["x"] and box["y"] + box["height"] <= 768

    click(line.locator("[class*=st-key-edit-] button:visible"))
    choose(page, "Should or must", "must")
    choose(page, "Except", "Dot")
    page.keyboard.press("Escape")
    expect(editor).to_contain_text(
        "Every Director except Dot must have a private room. It concerns 1 person."
    )
    press(page, "Save")
    expect(verdict(page)).to_contain_text("older than the data")
    edited = Constraint("not_sharing", "role: *Director* except Dot", mode=Mode.HARD)
    assert rules_in(server, id) == (*FIRM.reading.listed, edited)

    click(line.locator("[class*=st-key-edit-] button:visible"))
    press(page, "Delete")
    expect(line).to_have_count(0)
    assert rules_in(server, id) == FIRM.reading.listed
    press(page, "Undo")
    expect(line).to_contain_text("Every Director except Dot must have a private room")


def test_switches_are_whole_on_a_narrow_screen_and_lose_no_quick_click(page, server):
    id = server.workspace(FIRM)
    page.set_viewport_size({"width": 760, "height": 900})
    page.goto(f"/constraints?w={id}")
    settle(page)
    switches = page.locator("[class*=st-key-mode-]")
    expect(switches.get_by_role("radio")).to_have_count(9)
    clipped = """all => all.flatMap(e => [e, ...e.querySelectorAll('*')])
        .filter(e => e.clientWidth > 1 && e.scrollWidth > e.clientWidth + 1).length"""
    assert switches.evaluate_all(clipped) == 0

    switches.get_by_role("radio", name="Off").evaluate_all(
        """async all => { for (const e of all) { e.click(); await new Promise(go => setTimeout(go, 15)) } }"""
    )
    off = dict.fromkeys(("keep_together", "own_rooms", "seats"), Mode.OFF)
    wait_until(lambda: server.snapshot(id).settings.kind_modes == off)


def test_a_shortage_is_told_as_one_and_a_click_ends_it(page, server):
    id = server.workspace(FIRM, Settings(available={"B1": False}))
    page.goto(f"/constraints?w={id}")
    expect(page.locator(".st-key-shortage-0")).to_contain_text("5 people and 4 desks: 1 short")
    click(page.get_by_role("button", name=re.compile("Add 1 desk.* and solve")))
    expect(verdict(page)).to_contain_text("the best possible")
    expect(figure(page, "Rooms over-full")).to_have_text("0")


def test_a_price_is_measured_from_a_better_plan_where_one_turns_up(page, server):
    poor = {"Ann": "A1", "Bo": "A2", "Cy": "B1", "Dot": "A2", "Ed": "B1"}
    id = server.workspace(FIRM, result=Result(Status.FEASIBLE, poor))
    page.goto(f"/plan?w={id}")
    open_tab(page, "Violated constraints")
    expect(page.locator(".st-key-violations")).to_contain_text(
        re.compile(
            "Each team should be on one floor: kept for 0 of 2 teams.*Sales should be on one", re.DOTALL
        )
    )
    press(page, "What if this were hard?")
    expect(page.locator(".st-key-trial")).to_contain_text(
        re.compile("a better plan was found.*1.00 against your 41.00.*Insisting costs nothing", re.DOTALL)
    )
    press(page, "Take the better plan, without insisting")
    expect(verdict(page)).to_contain_text("Penalty 1.00")
    assert server.snapshot(id).settings == Settings()
