"""Writes a page for each pair of twins, with the Fortran beside the Python."""

import re
from difflib import SequenceMatcher
from itertools import pairwise
from pathlib import Path

INDEX = """\
# The twins, side by side

Each Fortran file in `legacy_fortran/` has a twin of the same name in `pyport/`, with the same
statements in the same order. These pages are generated from the sources. The Fortran is our
reconstruction of Taracena's programs, and not the original text. The
[concordance](../docs/thesis/concordance.md) leads from the thesis's listing to these files.

```{{toctree}}
:maxdepth: 1

{names}
```
"""

# A page of twins has no room for the side bar.
WAY_BACK = "Go back to [the list of twins](index.md), or to [the manual](../index.md)."

STRETCH = """
````{{container}} twins
```{{literalinclude}} ../legacy_fortran/{name}.f
:language: fortranfixed
:lines: {fortran_lines}
:lineno-match:
```

```{{literalinclude}} ../pyport/{name}.py
:language: python
:lines: {python_lines}
:lineno-match:
```
````
"""

ROUTINE = re.compile(r"(?m)^ +(?:\w+ )?(?:SUBROUTINE|FUNCTION) (\w+)|^ *def (\w+)")
OPENING_COMMENT = re.compile(r"(?:C| *#) +((?:\S+ ){3})")


def landmarks(text: str) -> list[tuple[int, str]]:
    """Return the first line of each paragraph that a twin can share, with what identifies it.

    That is the name of the routine that it begins, or else the first words of its comment.
    """
    found = []
    for paragraph in re.finditer(r"(?m)(?:^.+\n)+", text):
        line = text.count("\n", 0, paragraph.start()) + 1
        mark = ROUTINE.search(paragraph[0]) or OPENING_COMMENT.match(paragraph[0])
        if mark:
            found.append((line, mark[mark.lastindex].lower()))
    return found


def shared_starts(fortran: str, python: str) -> list[tuple[int, int]]:
    """Return pairs of lines at which both twins begin the same thing, so that they stay level."""
    in_fortran, in_python = landmarks(fortran), landmarks(python)
    matcher = SequenceMatcher(a=[key for _, key in in_fortran], b=[key for _, key in in_python])
    starts = []
    for first_in_fortran, first_in_python, count in matcher.get_matching_blocks():
        for step in range(count):
            fortran_line, _ = in_fortran[first_in_fortran + step]
            python_line, _ = in_python[first_in_python + step]
            if fortran_line > 1 and python_line > 1:
                starts.append((fortran_line, python_line))
    return starts


def twin_page(source: Path, name: str) -> str:
    fortran = (source / f"legacy_fortran/{name}.f").read_text("utf-8")
    python = (source / f"pyport/{name}.py").read_text("utf-8")
    past_the_ends = (fortran.count("\n") + 1, python.count("\n") + 1)
    page = f"# {name}.f and {name}.py\n\n{WAY_BACK}\n"
    for start, end in pairwise([(1, 1), *shared_starts(fortran, python), past_the_ends]):
        page += STRETCH.format(
            name=name,
            fortran_lines=f"{start[0]}-{end[0] - 1}",
            python_lines=f"{start[1]}-{end[1] - 1}",
        )
    return page


def twin_names(source: Path) -> list[str]:
    return sorted(path.stem for path in source.glob("legacy_fortran/*.f"))


def write_twin_pages(source: Path) -> str:
    """Write the pages, and return the name of their index."""
    folder = source / "twins"
    folder.mkdir()
    names = twin_names(source)
    for name in names:
        (folder / f"{name}.md").write_text(twin_page(source, name), "utf-8")
    (folder / "index.md").write_text(INDEX.format(names="\n".join(names)), "utf-8")
    return "twins/index"


def link_to_twin_pages(markdown: str, source: Path) -> str:
    """Make each link to a twin's source file lead to its page instead."""
    for name in twin_names(source):
        link = rf"\]\(((?:\.\./)*)(?:legacy_fortran/{name}\.f|pyport/{name}\.py)\)"
        markdown = re.sub(link, rf"](\1twins/{name}.md)", markdown)
    return markdown
