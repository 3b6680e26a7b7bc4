"""Upload, switch, solve, look."""

from dashboard_driver import (
    chart,
    choose,
    click,
    click_mark,
    enter,
    figure,
    go_to,
    open_tab,
    point_at,
    press,
    settle,
    solve,
    solve_until_there_is_a_plan,
    switch,
    tiles,
    upload,
    verdict,
)
from made_up_data import THREE_ROOMS, as_csv, campus, dataset_of
from playwright.sync_api import expect

from osa.files import SAMPLES


def test_from_upload_to_heatmap(page):
    page.goto("/")
    files = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": as_csv(rows)}
        for name, rows in THREE_ROOMS.items()
    ]
    upload(page, files)
    go_to(page, "Constraints")
    solve(page, "Penalty 21.00: the best possible.")

    switch(page, "same_room", "Hard")
    expect(verdict(page)).to_contain_text("not valid. It is older than the settings")
    page.get_by_role("slider", name="Not sharing weight").press("ArrowLeft")
    expect(page.locator(".st-key-reset-not_sharing")).to_be_visible()  # A slider waits for further keys.
    expect(page.locator("[class*=st-key-weight-not_sharing]")).to_contain_text("40")
    solve(page, "Penalty 51.00: the best possible.")
    expect(page.get_by_test_id("stMetricDelta").first).to_have_text("+30.00")
    expect(page.locator(".st-key-changes")).to_contain_text("Ann: from room 201 on floor 2 to room 102")

    go_to(page, "Plan")
    expect(verdict(page)).to_contain_text("Penalty 51.00")
    expect(figure(page, "Rules broken")).to_have_text("1")
    expect(tiles(page)).to_have_count(3)
    expect(tiles(page).filter(has_text="201")).to_contain_text("empty")
    point_at(page, tiles(page).filter(has_text="101"))
    expect(page.locator(".hovertext")).to_contain_text("Cy")
    for _ in range(2):  # A second click on the same room opens it again.
        click_mark(page, tiles(page).filter(has_text="102"))
        expect(page.locator(".st-key-room-panel")).to_contain_text("20 m² used of 20 m²")
        press(page, "Back")
        expect(page.get_by_text("Where the penalty comes from")).to_be_visible()

    open_tab(page, "Violated constraints")
    expect(page.locator(".st-key-violations")).to_contain_text(
        "40.00 Ann should have a private room, but shares room 102 on floor 1 with Bo"
    )
    open_tab(page, "Who is where")
    enter(page.get_by_role("textbox", name="Search the plan"), "cy")
    expect(page.locator("[role=gridcell]")).to_have_text(["Cy", "11", "101", "Floor 1"])


def test_empty_pages_lead_to_a_sample_that_gives_a_plan_in_one_click(page, server, requested):
    """And on the way the browser is never sent outside, even to be stopped by the server's policy."""
    page.context.add_cookies(
        [{"name": "osa_workspace", "value": server.empty_workspace(), "url": server.url}]
    )
    page.goto("/data")
    for title in ("Constraints", "Plan", "Trade-offs"):
        go_to(page, title)
        expect(page.get_by_text("Start with your rooms and people")).to_be_visible()
    click(page.get_by_role("link", name="Go to Data"))
    sample = SAMPLES["small_office"]
    press(page, sample.title)
    expect(verdict(page)).to_contain_text("the best possible")
    expect(tiles(page)).to_have_count(len(sample.load().dataset.problem().rooms))
    assert page.evaluate("blocked") == []
    assert [url for url in requested if not url.startswith((server.url, "data:", "blob:"))] == []


def test_a_proof_lapses_with_a_setting_and_returns_with_it(page, server):
    page.goto(f"/constraints?w={server.workspace(dataset_of(**THREE_ROOMS))}")
    solve(page, "Penalty 21.00: the best possible.")
    switch(page, "same_room", "Off")
    expect(verdict(page)).to_contain_text("older than the settings. Its penalty is now 11.00")
    switch(page, "same_room", "Soft")
    expect(verdict(page)).to_contain_text("Penalty 21.00: the best possible.")


def test_single_constraints_make_their_kind_mixed_until_it_is_reset(page, server):
    constraints = [*THREE_ROOMS["constraints"], ("not_sharing", "Cy", "")]
    page.goto(f"/constraints?w={server.workspace(dataset_of(**THREE_ROOMS | {'constraints': constraints}))}")
    open_tab(page, "One by one")
    click(page.get_by_role("radiogroup", name="Cy should have").get_by_role("radio", name="Hard"))
    expect(page.locator(".st-key-singles")).to_contain_text("Cy must have a private room")
    enter(page.get_by_role("spinbutton", name="Ann should have"), "3")
    solve(page, "Penalty 14.00")

    open_tab(page, "Rules")
    expect(page.locator(".st-key-about-not_sharing")).to_contain_text("Mixed: 1 hard, 1 soft")
    click(page.locator(".st-key-reset-not_sharing button:visible"))
    expect(page.locator(".st-key-about-not_sharing")).to_contain_text("2 rules")
    expect(figure(page, "Penalty")).to_have_text("61.00")


def test_switching_and_solving_by_keyboard_alone(page, server):
    def tab_to(target):
        for _ in range(40):
            if target.evaluate("element => element.contains(document.activeElement)"):
                return
            page.keyboard.press("Tab")
        raise AssertionError("Tab never reaches it")

    page.goto(f"/constraints?w={server.workspace(dataset_of(**THREE_ROOMS))}")
    settle(page)
    tab_to(page.locator(".st-key-mode-same_room").get_by_role("radio", name="Hard"))
    page.keyboard.press("Space")
    expect(page.locator(".st-key-reset-same_room")).to_be_visible()
    settle(page)
    tab_to(page.get_by_role("button", name="Solve"))
    page.keyboard.press("Enter")
    expect(verdict(page)).to_contain_text("Penalty 61.00")


def test_a_campus_is_an_overview_in_pages_until_a_part_is_chosen(page, server):
    page.goto(f"/plan?w={server.workspace(campus(1400))}")
    solve_until_there_is_a_plan(page)
    expect(chart(page).locator(".ytick").first).to_contain_text("Block 1")
    expect(chart(page)).not_to_contain_text("Block 9 · Floor 4")
    click(page.locator(".st-key-floors-page-heatmap").get_by_role("button", name="Next"))
    expect(chart(page)).to_contain_text("Block 9 · Floor 4")
    choose(page, "Building or floor", "Block 3")
    expect(tiles(page)).to_have_count(125)
