"""taracena reproduce --html."""

import re
import shutil

import pytest
from markupsafe import escape

from taracena import golden
from taracena._reproduction.reproduce.cells import cells
from taracena.golden._files import known_faults, table_frame


@pytest.fixture
def page(cli, audit, tmp_path):
    path = tmp_path / "page.html"
    assert cli("reproduce", "--html", path).status == 0
    return path


def test_the_page_holds_everything_and_needs_nothing_else(page, audit):
    html = page.read_text()
    assert html.index("Reproduced on both engines") < html.index("<table")
    assert html.count("data-verdict=") == len(golden.figures())
    assert html.count('class="exception') == len(table_frame("exceptions"))
    assert [cell for cell in cells() if escape(cell.how) not in html] == []
    assert all(name in html for name in known_faults())
    assert [e.name for e in audit if f"{escape(e.name)}: {e.verdict}" not in html] == []
    assert html.count(' data-source="formula"') == sum(c.source == "formula" for c in cells())
    assert "Note on 1747" in html
    errata = html[html.index('id="errata"') : html.index('id="faults"')]
    assert [e.name for e in audit if e.correction and escape(e.correction) not in errata] == []
    assert set(re.findall(r'href="#([^"]+)"', html)) <= set(re.findall(r'id="([^"]+)"', html))
    assert "-ffp-contract=off" in html
    assert set(re.findall(r'(?:src|href)="(.)', html)) == {"d", "#"}  # data: and anchors


def test_a_mismatch_is_marked_and_escaped(cli, audit, tmp_path, monkeypatch):
    changed = golden.figures().replace({"printed": {"(23,1)": "<b>"}})
    monkeypatch.setattr(golden, "figures", lambda: changed)
    assert cli("reproduce", "--html", tmp_path / "page.html").status == 1
    html = (tmp_path / "page.html").read_text()
    assert "NOT REPRODUCED" in html
    assert re.search(r'data-verdict="mismatch".*&lt;b&gt;', html)


def test_a_place_that_cannot_be_written(cli, tmp_path):
    cli("reproduce", "--html", tmp_path).refused("folder")
    cli("reproduce", "--html", tmp_path / "no" / "page.html").refused("folder")


@pytest.mark.ci
@pytest.mark.parametrize("width", [1280, 360])
def test_in_chromium(page, width):
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    assert chromium, "install chromium"
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    requests, errors = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=quiet)
        tab = browser.new_page(viewport={"width": width, "height": 720}, offline=True)
        tab.on("request", lambda request: requests.append(request.url))
        tab.on("console", lambda message: errors.append(message.text))
        tab.goto(page.as_uri())
        verdict = tab.locator("#verdict").bounding_box()
        assert verdict["y"] + verdict["height"] < 720
        for summary in tab.locator("summary").all():
            summary.click()
        assert tab.locator(".how td:last-child:visible").count() == len(golden.figures())
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
        assert tab.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True] * 4
        assert tab.locator("td[data-verdict]:visible").count() == len(golden.figures())
        tab.click("nav >> text=Audit")
        assert abs(tab.locator("#audit").bounding_box()["y"]) < 5
        browser.close()
    assert ([url for url in requests if not url.startswith("data:")], errors) == (
        [page.as_uri()],
        [],
    )


def test_the_verdict_box_is_red_if_only_the_audit_fails(cli, audit, page):
    assert '<div id="verdict">' in page.read_text()
    audit[0] = audit[0]._replace(verdict="refuted")
    assert cli("reproduce", "--html", page).status == 1
    assert '<div id="verdict" class="failed">' in page.read_text()
