"""Working on a floor plan, from the upload to the printed report."""

from urllib.parse import urlsplit

from dashboard_driver import (
    chart,
    choose,
    click,
    click_mark,
    download,
    go_to,
    open_tab,
    press,
    settle,
    tiles,
    upload,
    verdict,
    wait_until,
)
from made_up_floors import drawn_building
from playwright.sync_api import expect


def width_in_view(page):
    left, right = chart(page).locator(".js-plotly-plot").evaluate("chart => chart.layout.xaxis.range")
    return right - left


def test_from_a_drawing_to_the_report(page, requested, tmp_path):
    page.goto("/")
    files = [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in drawn_building(8, 4)]
    upload(page, files)
    go_to(page, "Plan")
    expect(tiles(page)).to_have_count(8)
    first, above = (tiles(page).filter(has_text=id).bounding_box() for id in ("1001", "1005"))
    assert above["y"] < first["y"] and abs(above["x"] - first["x"]) < 20

    click(page.get_by_text("Show adjacency"))
    expect(chart(page).locator(".legendtext", has_text="Adjacent")).to_be_visible()
    settle(page)
    whole = width_in_view(page)
    click(chart(page).get_by_role("button", name="Zoom out"))
    wait_until(lambda: width_in_view(page) > 1.5 * whole)
    click_mark(page, tiles(page).filter(has_text="1002"))
    expect(page.locator(".st-key-room-panel")).to_contain_text("Next to 1001, 1003 and 1006.")
    settle(page)
    wait_until(lambda: width_in_view(page) > 1.5 * whole)  # The click has kept the zoom.
    click(page.get_by_text("Show adjacency"))
    expect(tiles(page).filter(has_text="1002")).to_contain_text("45%")
    click(page.locator(".st-key-occupants").get_by_role("button", name="Person 1"))
    expect(chart(page).locator(".annotation")).to_have_text("Person 1")
    choose(page, "Move to", "2001")
    press(page, "Move")
    expect(verdict(page)).to_contain_text("edited by hand")
    expect(tiles(page)).to_have_count(1)  # The picture follows them upstairs, where there is no drawing.

    press(page, "Back")
    expect(page.locator(".st-key-entity-panel")).to_have_count(0)
    click(page.get_by_role("radio", name="Floor 1"))
    expect(tiles(page)).to_have_count(8)
    click(page.get_by_text("Beside today"))
    expect(tiles(page, "heatmap-before").filter(has_text="1002")).to_contain_text("Person 1")
    expect(tiles(page).filter(has_text="1002")).to_contain_text("empty")

    open_tab(page, "Move list")
    expect(page.get_by_text("1 person moves from today's rooms and 7 stay put.")).to_be_visible()
    press(page, "Download")
    report = download(page, "Report (web page)", tmp_path)
    page.go_back()  # One step, however many tabs were opened.
    expect(page).to_have_title("Data · OSA")

    page.goto(report.as_uri())
    expect(page.locator(".verdict")).to_contain_text("This plan was edited by hand.")
    printed = page.locator("figure", has=page.locator("figcaption", has_text="Floor 1"))
    expect(printed.last.locator(".bartext")).to_have_count(8)
    assert {urlsplit(url).hostname for url in requested} - {None} == {"127.0.0.1"}
