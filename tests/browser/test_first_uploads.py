"""A planner's own files, from the drop to a plan worth showing, with every click counted."""

from collections import defaultdict
from pathlib import Path
from secrets import token_hex

from dashboard_driver import chart, figure, settle, verdict, wait_until
from made_up_data import stored
from playwright.sync_api import expect

UPLOADS = Path(__file__).parents[1] / "first_uploads"
COUNT_INPUT = """
    window.used = {pointerdown: 0, keydown: 0};
    for (const name in used) addEventListener(name, () => used[name]++, true);
"""


def drop(page, server, folder, seconds):
    """Gives the id of the workspace."""
    workspace = token_hex(6)
    server.store.remember(f"seconds/{workspace}", str(seconds))
    page.add_init_script(COUNT_INPUT)
    page.goto(f"/?w={workspace}")
    page.locator("input[type=file]").set_input_files(sorted((UPLOADS / folder).iterdir()))
    expect(page.get_by_text("Ready to plan")).to_be_visible()
    settle(page)
    return workspace


def solve(page):
    button = page.get_by_role("button", name="Solve")
    expect(button).to_be_in_viewport()
    button.click()
    expect(verdict(page)).to_contain_text("Penalty")
    settle(page)


def test_a_company_is_seated_by_department_in_two_clicks(page, server):
    workspace = drop(page, server, "company", seconds=60)  # The proof ends it long before.
    expect(figure(page, "People")).to_have_text("90")
    expect(page.locator(".st-key-left-out")).to_contain_text("Toilets")
    assert "m²" not in page.get_by_test_id("stMain").inner_text().split("How it was read")[0]
    offer = page.locator("[class*=st-key-suggestion-private_rooms]")
    expect(offer).to_be_in_viewport()
    expect(offer.get_by_role("checkbox")).not_to_be_checked()
    offer.locator("label").click()
    wait_until(lambda: all(each.taken for each in stored(server, workspace).suggestions))
    settle(page)
    solve(page)
    assert page.evaluate("used") == {"pointerdown": 2, "keydown": 0}

    problem, plan = stored(server, workspace).problem(), server.snapshot(workspace).plan
    rooms = {person: problem.room[plan[person.id]] for person in problem.entities}
    assert {room.type for room in rooms.values()} <= {
        "Open plan",
        "Shared office",
        "Private office",
        "Reception",
    }
    floors = defaultdict(set)
    for person, room in rooms.items():
        floors[person.group].add(room.floor)
    assert [len(used) for used in floors.values()] == [1] * 7
    directors = [room for person, room in rooms.items() if "Director" in person.role]
    assert len(set(directors)) == len(directors) > 4
    assert {room.type for room in directors} == {"Private office"}
    expect(figure(page, "Teams on one floor")).to_have_text("7 of 7")


def test_teams_and_zones_give_a_stack_plan_in_one_click(page, server):
    workspace = drop(page, server, "teams", seconds=2)
    solve(page)
    stack = chart(page, "stack")
    expect(stack).to_contain_text("Engineering")
    assert page.evaluate("used") == {"pointerdown": 1, "keydown": 0}

    colours = stack.locator(".point path").evaluate_all("bars => bars.map(bar => bar.style.fill)")
    teams = {entity.group for entity in stored(server, workspace).problem().entities}
    assert len(set(colours)) >= len(teams) == 9
    expect(figure(page, "Rooms over-full")).to_have_text("0")
    shown = page.get_by_test_id("stMain").inner_text()
    assert "m²" not in shown and "#" not in shown
