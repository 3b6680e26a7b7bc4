"""Names that look like Markdown, HTML or formulas show as typed."""

import openpyxl
from dashboard_driver import (
    choose,
    click_mark,
    download,
    go_to,
    open_tab,
    point_at,
    press,
    solve,
    tiles,
)
from made_up_data import dataset_of
from playwright.sync_api import expect

ANN = "**Ann** <b>x</b> $a$ [l](#) :red[r]"
BO = '=SUM(A1) `c` :streamlit: -- -> &amp; "O\'B"'
CY = "www.cy.invalid cy@cy.invalid :material/home: _i_"
ROOM, FLOOR = "<i>*1*", "# ~~f~~"
STAFF = [("entity", "size", "group", "=1+1"), (ANN, 10, BO, "007"), (BO, 10, BO, "=1+10"), (CY, 12, CY, "+2")]
DATASET = dataset_of(
    rooms=[("room", "area", "floor"), (ROOM, 20, FLOOR), ("B", 12, "G")],
    entities=STAFF,
    constraints=[
        ("kind", "subject", "target", "weight"),
        ("not_sharing", ANN, "", 1),
        ("same_room", ANN, BO, 9),
        ("same_room", CY, ANN, 1),
    ],
)


def test_names_stay_text_on_every_page(page, server, tmp_path):
    def shows(key, *texts):
        part = page.locator(f".st-key-{key}")
        for text in texts:
            expect(part).to_contain_text(text)
        expect(part.locator("a, img, code, em, del, .katex")).to_have_count(0)

    def downloaded():
        grid = page.get_by_role("tabpanel").get_by_test_id("stDataFrame")
        grid.hover()
        expect(grid.get_by_role("button", name="Search")).to_be_visible()
        expect(grid.get_by_role("button", name="CSV")).to_have_count(0)
        sheet = openpyxl.load_workbook(download(page, "Download this table", tmp_path)).active
        assert "f" not in {cell.data_type for row in sheet for cell in row}
        return list(sheet.values)

    page.goto(f"/?w={server.workspace(DATASET)}")
    open_tab(page, "People")
    assert downloaded() == [tuple(map(str, row)) for row in STAFF]

    go_to(page, "Constraints")
    open_tab(page, "One by one")
    shows("singles", f"{ANN} should share a room with {BO}", CY)
    open_tab(page, "Rooms in use")
    shows("floors", FLOOR)
    solve(page, "Penalty 2.00")
    shows("changes", f"but shares {ROOM} on floor {FLOOR} with {BO}", CY)

    go_to(page, "Plan")
    point_at(page, tiles(page).filter(has_text=ROOM))
    expect(page.locator(".hovertext")).to_contain_text("**Ann** <b>x</b>")
    click_mark(page, tiles(page).filter(has_text=ROOM))
    shows("room-panel", ROOM, FLOOR, ANN, BO)
    choose(page, "Find a person", CY)
    shows("entity-panel", CY, ROOM)
    open_tab(page, "Who is where")
    headers, *rows = downloaded()
    assert headers[:3] == ("Name", "Team", "Size (m²)")
    assert (ANN, BO, 10) in [row[:3] for row in rows]
    open_tab(page, "Violated constraints")
    press(page, "What if this were hard?")
    shows("trial", f"What if: {ANN} must have a private room")

    go_to(page, "Constraints")
    press(page, "All hard")
    solve(page, "No plan can")
    shows("conflict", f"{ANN} must have a private room")

    go_to(page, "Trade-offs")
    for _ in range(2):
        page.get_by_role("textbox", name="Scenario name").fill(ANN)
        press(page, "Save scenario")
        shows("scenarios", ANN)
    shows("notices", f"already a scenario called “{ANN}”")
