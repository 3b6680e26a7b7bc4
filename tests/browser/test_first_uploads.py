"""A planner's own files, from the drop to a plan worth showing, with every click counted."""

from collections import defaultdict
from pathlib import Path

from dashboard_driver import (
    chart,
    click,
    figure,
    solve,
    solve_until_there_is_a_plan,
    upload,
    wait_until,
)
from made_up_data import stored
from playwright.sync_api import expect

UPLOADS = Path(__file__).parents[1] / "first_uploads"
COUNT_INPUT = """() => {
    window.used = {pointerdown: 0, keydown: 0};
    for (const name in used) addEventListener(name, () => used[name]++, true);
}"""


def drop(page, server, folder):
    """Gives the id of the workspace."""
    workspace = server.empty_workspace()
    page.goto(f"/?w={workspace}")
    page.evaluate(COUNT_INPUT)
    upload(page, sorted((UPLOADS / folder).iterdir()))
    expect(page.get_by_text("Ready to plan")).to_be_visible()
    expect(page.get_by_role("button", name="Solve")).to_be_in_viewport()
    return workspace


def test_a_company_is_seated_by_department_in_two_clicks(page, server):
    workspace = drop(page, server, "company")
    expect(figure(page, "People")).to_have_text("90")
    expect(page.get_by_role("checkbox", name="Toilets")).not_to_be_checked()
    assert "m²" not in page.get_by_test_id("stMain").inner_text().split("Check")[0]
    offer = page.locator("[class*=st-key-suggestion-private_rooms]")
    expect(offer).to_be_in_viewport()
    expect(offer.get_by_role("checkbox")).not_to_be_checked()
    click(offer.locator("label"))
    wait_until(lambda: all(each.taken for each in stored(server, workspace).suggestions))
    solve(page, "the best possible")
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
    workspace = drop(page, server, "teams")
    solve_until_there_is_a_plan(page)
    stack = chart(page, "stack")
    expect(stack).to_contain_text("Engineering")
    assert page.evaluate("used") == {"pointerdown": 1, "keydown": 0}

    colours = stack.locator(".block").evaluate_all("bars => bars.map(bar => bar.style.backgroundColor)")
    teams = {entity.group for entity in stored(server, workspace).problem().entities}
    assert len(set(colours)) >= len(teams) == 9
    expect(figure(page, "Rooms over-full")).to_have_text("0")
    shown = page.get_by_test_id("stMain").inner_text()
    assert "m²" not in shown and "#" not in shown
