"""The page in headless Chromium. The `visit` fixture fails on any request or console error."""

import pytest
from axe_playwright_python.sync_playwright import Axe

import covers
from tests.reporting.samples import AWKWARD, AWKWARD_NAMES, LAYOUT_FAULTS, MARKUP_NAMES
from tests.support import as_csv, write

NAMES = "#artist-table tbody th"


def squeezed(text):
    """Wrapping a label adds and drops spaces."""
    return "".join(text.split())


@pytest.mark.parametrize(
    "sample",
    ["starter", "THREE_ROWS", "AWKWARD", "covers1000", "shs100k2_test.csv", "rap_pairs.csv"],
)
def test_every_chart_draws_and_no_label_collides(visit, sample):
    page = visit(sample)
    for window, chart in ((1400, 532), (390, 358)):
        page.set_viewport_size({"width": window, "height": 900})
        page.locator(f"#score .main-svg[width='{chart}']").first.wait_for()
        marks = page.eval_on_selector_all(
            ".chart", "charts => charts.map(c => c.querySelectorAll('.point, .js-line').length)"
        )
        assert len(marks) >= 5 and all(marks)
        assert page.locator(".network:visible polyline").count() >= 3
        assert page.evaluate(LAYOUT_FAULTS) == []


@pytest.mark.parametrize(("width", "height"), [(1300, 800), (390, 844)])
def test_the_three_rankings_stand_side_by_side_in_the_first_screen(visit, width, height):
    page = visit("starter")
    page.set_viewport_size({"width": width, "height": height})
    last = [cell.bounding_box() for cell in page.locator(".side-by-side tr:last-child td").all()]
    assert len(last) == 3 and len({box["y"] for box in last}) == 1
    assert all(box["y"] + box["height"] <= height for box in last)
    assert last[-1]["x"] + last[-1]["width"] <= width
    page.locator(".side-by-side .robust button").first.click()
    assert page.locator("dialog[open] h2").text_content() == "The Beatles"


def test_groups_are_drawn_with_their_names_as_text_and_axe_finds_nothing(visit, tmp_path):
    facts = [("artist", "genre"), *zip(AWKWARD_NAMES, MARKUP_NAMES * 4, strict=False)]
    dataset = covers.build(
        write(tmp_path / "covers.csv", as_csv(AWKWARD)),
        artist_table=write(tmp_path / "facts.csv", as_csv(facts)),
        exact_names=True,
    )
    page = visit(covers.report(dataset, tmp_path / "page.html", by="genre"))
    assert "<b>Bold</b>" in page.locator("#groups-1-flows .xtick").all_text_contents()
    assert page.locator("img, b").count() == 0
    assert page.evaluate(LAYOUT_FAULTS) == []
    assert [found["id"] for found in Axe().run(page).response["violations"]] == []


def test_names_stay_literal(visit):
    page = visit("AWKWARD")
    assert page.locator(NAMES).all_text_contents()[:10] == AWKWARD_NAMES
    labels = page.locator("#score .ytick").all_text_contents()
    assert list(map(squeezed, labels)) == list(map(squeezed, AWKWARD_NAMES))
    assert set(AWKWARD_NAMES) < set(page.locator(".wide .node").all_text_contents())
    for place, name in enumerate(MARKUP_NAMES):
        page.locator("#score .point").nth(place).hover(force=True)
        page.locator("#score .hovertext", has_text=name.split()[0]).wait_for()
        assert squeezed(name) in squeezed(page.locator("#score .hovertext").text_content())
    for place, name in enumerate(AWKWARD_NAMES):
        page.locator(NAMES).nth(place).click()
        assert page.locator("dialog h2").text_content() == name
        assert f"<i>Song</i> {place}" in page.locator("[data-list=songs]").text_content()
        page.keyboard.press("Escape")
    assert page.locator("img, b").count() == 0


def test_search_sort_and_paging(visit):
    page = visit("STAR_AND_ROOT")
    names = page.locator(NAMES)
    assert names.count() == 20
    page.click("#more")
    assert names.count() == 37
    page.click("#artist-table thead >> text=Times covered")
    assert names.all_text_contents()[:3] == ["Star", "Middle", "Root"]
    page.click("#artist-table thead >> text=Artist")
    assert names.all_text_contents()[:3] == ["Fan 0", "Fan 1", "Fan 2"]
    page.click("#artist-table thead >> text=Artist")
    assert names.first.text_content() == "Star"
    assert page.locator("[aria-sort=descending]").text_content() == "Artist"
    page.fill("#search", " MÍDD")
    assert names.all_text_contents() == ["Middle"]
    page.fill("#search", "old song")
    assert names.all_text_contents() == ["Root"]
    page.fill("#search", "nobody")
    assert names.count() == 0
    assert page.locator("#shown").text_content() == "Nothing in this table matches."


def test_a_click_explains_the_score(visit):
    page = visit("STAR_AND_ROOT")
    page.locator(NAMES).first.click()
    parts = page.locator("[data-list=contributors]")
    # 0.85 * 26.5, 0.85 * 4.4 and 1, of 92.165; then their sum.
    assert parts.locator("td.number").all_text_contents() == ["24.4%", "4.1%", "1.1%", "29.6%"]
    assert "One song, “Old Song”, brings 100%" in page.locator("dialog").inner_text()
    parts.get_by_role("button", name="Star").click()
    assert page.locator("dialog h2").text_content() == "Star"
    assert "24 more artists" in parts.inner_text()
    assert "Old Song" in page.locator("[data-list=covered]").inner_text()
    page.click(".close")
    page.locator("#count .point").nth(1).hover(force=True)
    page.locator("#count .hovertext").wait_for()
    page.locator("#count .point").nth(1).click(force=True)
    assert page.locator("dialog[open] h2").text_content() == "Middle"


def test_the_keyboard_is_enough(visit):
    page = visit("STAR_AND_ROOT")
    page.focus("#search")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator("#artist-table tbody td").first.text_content() == "37"
    page.keyboard.press("Enter")
    for _ in range(page.locator("#artist-table thead th").count()):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator("dialog[open] h2").text_content() == "Root"
    page.keyboard.press("Escape")
    assert page.evaluate("document.activeElement.textContent") == "Root"


def test_the_network_shows_direction_and_score(visit):
    page = visit("THREE_ROWS")
    cash, nails = (
        page.locator(f".wide [data-artist='{name}']") for name in ("Johnny Cash", "Nine Inch Nails")
    )
    assert nails.locator("i").bounding_box()["width"] > cash.locator("i").bounding_box()["width"]
    cash.focus()
    assert page.locator(".wide .readout").text_content() == (
        "Johnny Cash: rank 2, score 22.4%. Covered by, in this picture: Social Distortion. "
        "Covered, in this picture: Nine Inch Nails."
    )
    head = page.locator(".wide g.out polygon").bounding_box()

    def distance(node):
        box = node.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        return abs(complex(head["x"] - x, head["y"] - y))

    assert distance(nails) < distance(cash)
    page.keyboard.press("Enter")
    assert page.locator("dialog[open] h2").text_content() == "Johnny Cash"


def test_charts_are_redrawn_for_paper(visit):
    page = visit("THREE_ROWS")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#by-decade .main-svg").first.get_attribute("width") == "920"
    assert page.evaluate(LAYOUT_FAULTS) == []
    # The check itself must be able to fail.
    page.add_style_tag(content=".node { grid-area: 1/1/auto/span 2 !important }")
    assert any("overlaps" in fault for fault in page.evaluate(LAYOUT_FAULTS))


def test_without_javascript_the_tables_stand_in(visit):
    page = visit("STAR_AND_ROOT", java_script_enabled=False)
    assert page.locator(f"{NAMES}:visible").count() == 37
    assert page.locator("#score tbody tr").first.inner_text().split() == ["Root", "29.6%"]
    assert not page.locator("#search").is_visible()
