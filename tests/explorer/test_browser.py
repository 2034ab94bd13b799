"""The app in Chromium. A console error or a request to anywhere else fails a test."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.conftest import ROOT

expect.set_options(timeout=30_000)
LAYOUT_FAULTS = (ROOT / "tests/reporting/layout_faults.js").read_text(encoding="utf-8")
DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true });
  document.querySelector(".drop").dispatchEvent(drop);
}"""


@pytest.fixture
def tab(browser, serve):
    address, faults = serve().address, []
    context = browser.new_context(base_url=address, viewport={"width": 1300, "height": 900})
    page = context.new_page()
    page.on("request", lambda asked: asked.url.startswith(address) or faults.append(asked.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    context.close()
    assert faults == []


def assert_accessible(page):
    found = Axe().run(page).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    assert [(v["id"], v["nodes"][0]["html"]) for v in serious] == [], page.url


def test_from_a_dropped_file_to_a_chain(tab, shared):
    tab.goto("/data")
    text = (shared / "cases/covers/repertoire.csv").read_text(encoding="utf-8")
    tab.evaluate(DROP, ["repertoire.csv", text])
    tab.get_by_role("combobox", name="artist", exact=True).select_option("original_artist")
    tab.get_by_label("who performs every row").fill("Our Band")
    expect(tab.locator(".sentence")).to_contain_text("Our Band covered")
    tab.reload()
    expect(tab.locator(".sentence")).to_contain_text("Our Band covered")
    assert_accessible(tab)
    tab.get_by_role("button", name="Build the dataset").click()
    expect(tab.get_by_role("heading", name="What to check")).to_be_visible()
    assert_accessible(tab)
    tab.get_by_role("link", name="See the ranking").click()
    expect(tab.locator("tbody tr").first).to_contain_text("The Beatles")
    tab.get_by_role("link", name="Our Band").click()
    expect(tab.locator("#made")).to_contain_text("repertoire.csv, line 2")
    tab.get_by_role("link", name="Find a chain from here").click()
    tab.get_by_label("To the artist").fill("dolly parton")
    tab.get_by_role("button", name="Find the chain").click()
    expect(tab.locator(".chain")).to_contain_text("Jolene")
    tab.go_back()
    tab.go_back()
    expect(tab.locator("h1")).to_have_text("Our Band")


def test_the_same_walk_with_the_keyboard_alone(tab, shared):
    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(60):
            tab.keyboard.press("Tab")
            if target.evaluate("target => target === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {target}")

    def follow(role, name):
        tab_to(tab.get_by_role(role, name=name, exact=True))
        with tab.expect_navigation():
            tab.keyboard.press("Enter")

    # Listening starts early, as the browser must be told before the key is pressed.
    repertoire = shared / "cases/covers/repertoire.csv"
    tab.on("filechooser", lambda chooser: chooser.set_files(repertoire))
    tab.goto("/")
    follow("link", "Data")
    tab_to(tab.locator("#files"))
    tab.keyboard.press("Space")
    tab_to(tab.get_by_role("combobox", name="artist", exact=True))
    tab.keyboard.type("original")
    tab_to(tab.get_by_label("who performs every row"))
    tab.keyboard.type("Our Band")
    expect(tab.locator(".sentence")).to_contain_text("Our Band covered")
    follow("button", "Build the dataset")
    follow("link", "See the ranking")
    follow("link", "Our Band")
    follow("link", "Find a chain from here")
    tab_to(tab.get_by_label("To the artist"))
    tab.keyboard.type("The Beatles\n")
    expect(tab.locator(".chain strong")).to_have_text(["Our Band", "The Beatles"])


def test_the_controls_and_a_click_in_the_network_keep_the_options(tab):
    tab.goto("/")
    tab.get_by_label("Method").select_option("robust")
    tab.get_by_label("From year").fill("1960")
    tab.get_by_role("button", name="Rank", exact=True).click()
    tab.get_by_role("link", name="Bob Dylan").click()
    neighbour = tab.locator("#neighbours tbody th").first.text_content()
    named = "(box, name) => box.data.findIndex(trace => trace.meta?.table?.rows[0]?.[0] === name)"
    expect(tab.locator("#neighbours .point").first).to_be_attached()
    trace = tab.locator("#neighbours .chart").evaluate(named, neighbour)
    tab.locator("#neighbours .trace").nth(trace).locator(".point").first.click(force=True)
    expect(tab.locator("h1")).to_have_text(neighbour)
    assert "method=robust&years=1960" in tab.url


def test_every_view_is_accessible_and_fits_wide_and_narrow(tab):
    views = ["/", "/artist?name=Bob+Dylan", "/song?title=Hurt", "/data", "/data/problems"]
    for width in (1300, 390):
        tab.set_viewport_size({"width": width, "height": 900})
        for view in (*views, "/chain?from=Nirvana&to=David+Bowie"):
            tab.goto(view)
            expect(tab.locator("progress")).to_have_count(0)
            assert tab.evaluate(LAYOUT_FAULTS) == [], view
            if width < 1000:
                assert_accessible(tab)
