"""From a dropped drawing to a plan on it, and the corrections on the way."""

import io

from dashboard_driver import (
    chart,
    choose,
    click,
    click_in_place,
    download,
    enter,
    open_tab,
    press,
    settle,
    solve,
    upload,
    wait_until,
)
from PIL import Image
from playwright.sync_api import expect

from osa.files import SAMPLES, Dataset, load


def test_the_sample_goes_from_upload_to_a_report_with_its_floor_plans(page, server, requested, tmp_path):
    page.goto(f"/?w={server.workspace(Dataset())}")
    upload(page, sorted(SAMPLES["drawn_office"].path.iterdir()))
    open_tab(page, "Drawings")
    preview = chart(page, "drawing-preview")
    expect(preview).to_contain_text("In the room list (17)")
    click(page.get_by_text("Show adjacent rooms"))
    expect(preview).to_contain_text("Adjacent (")

    choose(page, "Layer of the rooms' outlines", "None: go by the labels")
    expect(page.get_by_text("Show adjacent rooms")).to_have_count(0)
    choose(page, "Layer of the rooms' outlines", "Find it for me")
    expect(page.get_by_text("Found: A-AREA")).to_be_visible()

    solve(page, "best possible")
    expect(page.get_by_role("group", name="Seating chart: Ground floor")).to_contain_text("G01-08")
    open_tab(page, "Rooms")
    expect(chart(page)).to_contain_text("G01")
    click(page.get_by_role("button", name="Download"))
    report = download(page, "Report (web page)", tmp_path)
    page.goto(report.as_uri())
    expect(page.locator("svg").filter(has_text="G01").first).to_be_visible()
    assert all(url.startswith((server.url, "data:", "blob:", "file:")) for url in requested)


def hover_at(page, x, y):
    def is_noticed():
        page.mouse.move(x, y)
        return page.evaluate(
            "[...document.querySelectorAll('.js-plotly-plot')].some(plot => plot._hoverdata)"
        )

    wait_until(is_noticed)


def test_rooms_are_placed_on_a_picture_by_a_click_each(page, server):
    Image.new("RGB", (400, 200), "grey").save(picture := io.BytesIO(), "PNG")
    files = [
        ("rooms.csv", b"room,area\n<b>1</b>,10\n*2*,12\n"),
        ("people.csv", b"name,size\nAda,9\nBo,9\n"),
        ("scan.png", picture.getvalue()),
    ]
    page.goto(f"/?w={server.workspace(load(files).dataset)}")
    open_tab(page, "Drawings")
    for waiting, across in (("2 rooms", 0.25), ("1 room", 0.75)):
        expect(page.get_by_text(f"{waiting} to place")).to_be_visible()
        settle(page)
        sheet = page.locator("[data-testid=stPlotlyChart] .nsewdrag").last
        sheet.scroll_into_view_if_needed()
        box = sheet.bounding_box()
        hover_at(page, box["x"] + across * box["width"], box["y"] + box["height"] / 2)
        click_in_place(page)
    expect(chart(page, "drawing-preview")).to_contain_text("<b>1</b>")
    width = page.get_by_role("spinbutton", name="Width of all that is shown")
    enter(width, "40")
    expect(page.get_by_role("button", name="Find the scale for me")).to_be_visible()
    settle(page)
    places = page.evaluate("document.querySelector('.js-plotly-plot').data.at(-1)")
    assert sorted(map(round, places["x"])) == [10, 30]

    press(page, "Remove this drawing")
    expect(page.get_by_role("tab", name="Drawings")).to_have_count(0)
