"""Dragging a department between floors, by mouse and by keyboard."""

from dashboard_driver import gesture, open_tab, press, settle
from playwright.sync_api import expect

from osa.files.loading import load

MARKUP = "<img src=x>"
TEAMS = [("Sales", "Field", "A"), ("Sales", "Desk", "A"), (MARKUP, "Brand", "B"), (MARKUP, "Web", "B")]


def test_a_drag_is_priced_before_the_drop_which_is_one_step(page, server):
    rows = (f"P{n} Q{k},{','.join(team)}" for n, team in enumerate(TEAMS) for k in range(2))
    staff = "name,Department,Team,current room\n" + "\n".join(rows)
    files = [("rooms.csv", b"room,floor,desks\nA,1,5\nB,2,5"), ("staff.csv", staff.encode())]
    workspace = server.workspace(load(files).dataset)
    page.goto(f"/plan?w={workspace}")
    open_tab(page, "Stack plan")
    sales, other = (page.locator("button.block", has_text=name) for name in ("Sales", MARKUP))
    told = page.locator(".st-key-stack").get_by_role("status")

    for key in ("Enter", "ArrowUp", "Enter"):
        sales.press(key)
    expect(told).to_contain_text("Sales does not fit on floor 2: 3 of 4 would have no desk.")
    settle(page)

    sales.hover()
    page.mouse.down()
    other.hover()
    expect(told).to_contain_text(f"Sales to floor 2, and {MARKUP} to floor 1")
    assert not server.snapshot(workspace).plan
    with gesture(page):
        page.mouse.up()
    expect(sales).to_have_accessible_name("Sales: 4 desks on Floor 2")
    assert server.snapshot(workspace).plan["P0 Q0"] == "B"

    press(page, "Undo")
    expect(sales).to_have_accessible_name("Sales: 4 desks on Floor 1")
    assert not server.snapshot(workspace).plan
