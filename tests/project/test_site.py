"""The site that `make docs` builds opens offline, and a broken link stops the build."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from taracena._cli import COMMANDS

pytestmark = [pytest.mark.ci, pytest.mark.xdist_group("site")]

ROOT = Path(__file__).parents[2]


def build(repository, site):
    script = repository / "docs/site/build.py"
    return subprocess.run([sys.executable, script, site], text=True, capture_output=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    done = build(ROOT, folder)
    assert done.returncode == 0, done.stderr
    return folder


def test_every_page_loads_only_files_of_the_site(site):
    loaded = r'<(?:script|img|link rel="stylesheet")[^>]* (?:src|href)="([^"?]*)'
    pages = list(site.rglob("*.html"))
    assert len(pages) > 40
    for page in pages:
        addresses = re.findall(loaded, page.read_text("utf-8"))
        assert addresses != []
        assert [address for address in addresses if not (page.parent / address).is_file()] == []


def test_each_pair_of_twins_has_a_page(site):
    twins = [path.stem for path in ROOT.glob("legacy_fortran/*.f")]
    assert "func" in twins
    for name in twins:
        page = (site / f"twins/{name}.html").read_text("utf-8")
        assert "highlight-fortranfixed" in page
        assert "highlight-python" in page


def test_the_api_reference_shows_which_arguments_are_keywords(site):
    text = re.sub("<[^>]*>", "", (site / "api/taracena.html").read_text("utf-8"))
    assert "taracena.run(program, problem, *, " in text


def test_each_kind_of_broken_link_or_formula_fails_the_build(tmp_path):
    left_out = shutil.ignore_patterns(".*", "build", "dist", "__pycache__")
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=left_out)
    links = "[a](no-page.md) [b](installing.md#no-heading) [c](../no-file.py) ![d](no-picture.png)"
    with (copy / "docs/glossary.md").open("a") as page:
        page.write(f"\n{links} $\\nocommand$\n")
    done = build(copy, tmp_path / "site")
    assert done.returncode != 0
    for name in ("no-page", "no-heading", "no-file", "no-picture", "nocommand"):
        assert name in done.stderr


def test_formulas_are_typeset_and_no_latex_is_left(site):
    assert "<msub>" in (site / "docs/development/solver.html").read_text("utf-8")
    for page in site.glob("docs/**/*.html"):
        prose = re.sub(r"(?s)<(pre|code|script|style)\b.*?</\1>", "", page.read_text("utf-8"))
        assert re.findall(r".{0,30}(?:\$\S|\\[a-z]{3}).{0,30}", prose) == [], page


def test_each_command_has_a_page_of_its_options(site):
    for name in COMMANDS:
        assert f"usage: taracena {name}" in (site / f"commands/{name}.html").read_text("utf-8")
    assert "--change-every" in (site / "commands/solve.html").read_text("utf-8")


def test_no_line_of_the_twins_wraps_or_is_cut_at_1300_pixels(site):
    from playwright.sync_api import sync_playwright

    too_wide = """blocks => blocks.filter(block =>
        block.scrollWidth > block.clientWidth || getComputedStyle(block).whiteSpace != "pre"
    ).length"""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1300, "height": 900}, offline=True)
        for twin in ROOT.glob("legacy_fortran/*.f"):
            tab.goto((site / f"twins/{twin.stem}.html").as_uri())
            fortran, python, *_ = (b.bounding_box() for b in tab.locator(".twins pre").all())
            assert fortran["x"] + fortran["width"] <= python["x"], twin
            assert tab.eval_on_selector_all(".twins pre", too_wide) == 0, twin
