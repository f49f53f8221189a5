"""Builds the manual as a site that opens offline. `make docs` runs this.

usage: python docs/site/build.py FOLDER

The Markdown pages hold nothing that only Sphinx understands. So this copies them, adds the tables
of contents and the generated pages to the copy, and runs Sphinx there. Any warning fails the
build, and a broken link is a warning.
"""

import re
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from api_pages import write_api_pages
from command_pages import write_command_pages
from sphinx.cmd.build import build_main
from twin_pages import link_to_twin_pages, write_twin_pages

HERE = Path(__file__).parent
ROOT = HERE.parents[1]

# Each part is a folder of docs/, and its README.md is its opening page.
PARTS = ("thesis", "ports", "planning", "development")
# These pages belong to a part, though they stand beside the files that they describe.
OUTSIDE_PAGES = {"thesis": ["/golden/README"], "development": ["/CONTRIBUTING"]}
LEFT_OUT = shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "site")


def contents(pages: list[str], caption: str = "") -> str:
    """Return a table of contents for the side bar."""
    options = [":hidden:", f":caption: {caption}"] if caption else [":hidden:"]
    return "\n".join(["", "```{toctree}", *options, "", *pages, "```", ""])


def append(page: Path, text: str) -> None:
    page.write_text(page.read_text("utf-8") + text, "utf-8")


def pages_of_part(opening_page: Path) -> list[str]:
    """Return the pages of a part's folder, in the order of the table that ends its opening page.

    A page that the opening page does not link to is in no table of contents, which is an error.
    """
    linked = re.findall(r"\]\((\w+)\.md[)#]", opening_page.read_text("utf-8"))
    last_mentions = dict.fromkeys(reversed(linked))
    return list(reversed(last_mentions))


def prepare(source: Path) -> None:
    """Turn a copy of the repository into Sphinx's source folder."""
    for page in source.rglob("*.md"):
        page.write_text(link_to_twin_pages(page.read_text("utf-8"), source), "utf-8")
    for part in PARTS:
        opening_page = source / "docs" / part / "README.md"
        append(opening_page, contents(pages_of_part(opening_page) + OUTSIDE_PAGES.get(part, [])))
    front_page = (source / "README.md").rename(source / "index.md")
    append(front_page, contents([f"docs/{part}/README" for part in PARTS], "Manual"))
    shared_pages = ["docs/installing", "docs/upgrading", "docs/glossary", "docs/reference"]
    generated_pages = [
        write_command_pages(source),
        write_api_pages(source),
        write_twin_pages(source),
    ]
    append(front_page, contents(shared_pages + generated_pages, "Reference"))


def build(repository: Path, site: Path) -> int:
    """Build the site afresh, and return Sphinx's exit status."""
    with TemporaryDirectory() as folder:
        source = Path(shutil.copytree(repository, Path(folder, "source"), ignore=LEFT_OUT))
        prepare(source)
        options = ["--quiet", "--fail-on-warning", "--fresh-env", "--write-all"]
        places = ["--conf-dir", str(HERE), "--doctree-dir", str(Path(folder, "doctrees"))]
        return build_main([*options, *places, str(source), str(site)])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(build(ROOT, Path(sys.argv[1])))
