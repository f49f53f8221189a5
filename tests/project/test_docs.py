"""The examples in the docs run, and print what the docs say."""

import doctest
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import taracena
from taracena._reproduction.page.render import _faults

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), ROOT / "golden/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def marks_of(page):
    """The examples of two pages are slow, so only `make test-ci` runs them."""
    is_slow = name_of(page) in ("docs/thesis/cyber.md", "docs/ports/README.md")
    return [pytest.mark.ci] if is_slow else []


BLOCKS = [
    pytest.param(page, kind, text, id=f"{name_of(page)}-{i}", marks=marks_of(page))
    for page in PAGES
    for i, (kind, text) in enumerate(re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text()))
    if kind not in ("sh", "text", "math")  # test_install.py covers the first; the rest is not code
]


def run_console(text, cli):
    """`$ cat FILE` makes the file, and `$ cc` an example. In output, ... stands for anything."""
    for step in re.split(r"(?m)^\$ ", text.replace("\\\n", ""))[1:]:
        command, _, expected = step.partition("\n")
        program, *arguments = shlex.split(command)
        if program == "cat":
            Path(*arguments).write_text(expected)
            continue
        if program == "cc":
            subprocess.run(["cc", *arguments], check=True)
            continue
        status, out, err = cli(*arguments)
        shown = "".join(re.findall(r"(?m)^taracena: .*\n", err)) + out
        assert (program, status) == ("taracena", "FAILED" in expected)
        assert doctest.OutputChecker().check_output(expected, shown, doctest.ELLIPSIS), shown


@pytest.mark.parametrize(("page", "kind", "text"), BLOCKS)
def test_example(page, kind, text, cli, audit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    for name, content in re.findall(r"(?ms)^\$ cat (\S+)\n(.*?)^\$", page.read_text()):
        Path(name).write_text(content)  # an earlier block may have shown it
    if kind == "console":
        run_console(text, cli)
    elif kind == "pycon":
        example = doctest.DocTestParser().get_doctest(text, {}, "docs", None, 0)
        assert doctest.DocTestRunner().run(example).failed == 0
    else:
        names = {}
        exec(text, names)
        for name in filter(re.compile("test_").match, list(names)):
            names[name]()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        if path.startswith("https://"):
            continue
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text())
            assert anchor in [re.sub("[^\\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_the_readme_quotes_both_twins_as_they_are():
    (block,) = re.findall(r"(?ms)^```text\n(.*?)^```", (ROOT / "README.md").read_text())
    heading, _blank, *lines = block.splitlines()
    fortran, python = heading.split()
    middle = heading.index(python)
    for file, columns in ((fortran, slice(middle)), (python, slice(middle, None))):
        source = " ".join((ROOT / file).read_text().split())
        assert " ".join(" ".join(line[columns] for line in lines).split()) in source


@pytest.mark.parametrize("fault", list(_faults()), ids=lambda fault: fault["name"])
def test_the_faults_page_has_todays_answers(fault):
    row = "| {name} | {0} {deck} | {then} | {best} |".format(fault["program"].upper(), **fault)
    assert row in (ROOT / "docs/thesis/faults.md").read_text()


def test_the_reference_names_the_whole_public_api():
    text = (ROOT / "docs/reference.md").read_text()
    for module in (taracena, taracena.golden, taracena.theory, taracena.plot):
        assert [n for n in module.__all__ if not re.search(rf"`(taracena\.)?{n}\b", text)] == []
        assert all(hasattr(module, name) for name in module.__all__)
