"""A widget shows what is stored, and only the planner's own gestures are saved."""

from dashboard_driver import choose, go_to, open_tab, press, settle, switch
from made_up_data import THREE_ROOMS, dataset_of
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from osa.rules.rule import Mode

SMALL = dataset_of(**THREE_ROOMS)

KEEP_REQUESTS = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        window.stream = this;
        window.lastRequest = [...message];
        send.call(this, message);
    };
}"""


def test_the_time_limit_holds_across_pages_tabs_and_a_refresh(page, server):
    page.goto(f"/plan?w={server.workspace(SMALL, seconds=30)}")
    limit = page.get_by_role("combobox", name="Time limit")
    go_to(page, "Constraints")
    expect(limit).to_have_value("for up to 30 s")
    switch(page, "same_room", "Hard")
    open_tab(page, "One by one")
    expect(limit).to_have_value("for up to 30 s")

    choose(page, "Time limit", "for up to 5 min")
    open_tab(page, "Rules")
    expect(page.locator(".st-key-mode-same_room").get_by_role("radio", name="Hard")).to_be_checked()
    go_to(page, "Plan")
    expect(limit).to_have_value("for up to 5 min")
    page.reload()
    expect(limit).to_have_value("for up to 5 min")


def test_a_value_that_a_slow_browser_sends_again_after_undo_is_not_saved(page, server):
    id = server.workspace(SMALL)
    page.goto(f"/constraints?w={id}")
    page.evaluate(KEEP_REQUESTS)
    switch(page, "same_room", "Hard")
    stale = page.evaluate("lastRequest")
    assert BackMsg.FromString(bytes(stale)).rerun_script.widget_states.widgets
    assert server.snapshot(id).settings.kind_modes == {"same_room": Mode.HARD}

    press(page, "Undo")
    undone = server.store.workspaces.get(id)
    page.evaluate("request => stream.send(Uint8Array.from(request))", stale)
    settle(page)
    assert server.store.workspaces.get(id) == undone
    assert undone.snapshot.settings.kind_modes == {}
    expect(page.locator(".st-key-mode-same_room").get_by_role("radio", name="Soft")).to_be_checked()
