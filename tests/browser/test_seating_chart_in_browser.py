"""Moving people on the seating chart, by pointer and by keyboard."""

from dashboard_driver import enter, press, settle
from playwright.sync_api import expect

import osa
from osa.files import load

ODD = "<img src=x onerror=window.ZZ=1>"
FILES = {
    "seats.csv": f"desk,floor,zone,occupant\nA1,1,North,Ann\nA2,1,North,{ODD}\nA3,1,North,\n"
    "B1,2,South,Cy\nB2,2,South,\n",
    "staff.csv": f"name,team\nAnn,Ops\n{ODD},Ops\nCy,Tax\n",
    "rules.csv": "kind,subject,target,mode\nallocation,Ann,North,hard\n",
}


def test_a_drop_is_priced_first_and_is_one_step(page, server):
    dataset = load([(name, text.encode()) for name, text in FILES.items()]).dataset
    workspace = server.workspace(dataset, result=osa.Result(osa.Status.FEASIBLE, dataset.problem().today))
    page.goto(f"/plan?w={workspace}")
    card, chart = page.locator(".card"), page.get_by_role("application")

    def desk(id):
        return chart.locator(f"[data-desk={id}]")

    settle(page)
    desk("A2").hover()
    page.mouse.down()
    desk("A3").hover()
    expect(card).to_contain_text(f"{ODD} to A3")
    assert not server.snapshot(workspace).settings.pins
    page.mouse.up()
    expect(desk("A2")).to_contain_text("Free")
    assert server.snapshot(workspace).settings.pins == {ODD: "desk: A3"}
    press(page, "Undo")
    expect(desk("A3")).to_contain_text("Free")

    for key in ("ArrowRight", "Space", "PageDown"):
        chart.press(key)
    expect(card).to_contain_text("Ann to B1")
    chart.press("ArrowRight")
    chart.press("Enter")
    expect(card.get_by_role("button", name="Cancel")).to_be_focused()
    assert not server.snapshot(workspace).settings.pins
    card.get_by_role("button", name="Move anyway").press("Enter")
    expect(desk("B2")).to_contain_text("Ann")

    chart.locator("[data-key=Tax] rect").click()
    expect(chart.locator(".selected")).to_contain_text(["Cy"])
    enter(page.get_by_label("Search the chart"), "img")
    expect(page.get_by_role("button", name="Floor 1 (1)")).to_have_attribute("aria-pressed", "true")
    assert page.evaluate("[window.ZZ, blocked]") == [None, []]
