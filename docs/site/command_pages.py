"""Writes a page of options for each command, from the parser that the command itself uses."""

import argparse
from pathlib import Path
from unittest.mock import patch

from taracena._cli import COMMANDS

WIDTH = 86  # This many columns fit a page without scrolling.

INDEX = """\
# The options of each command

These pages are generated from the commands, so `taracena COMMAND --help` prints the same text.
[The reference](../docs/reference.md) describes their output and their exit status.

```{{toctree}}
:maxdepth: 1

{names}
```
"""


def command_page(name: str) -> str:
    command = COMMANDS[name]
    parser = argparse.ArgumentParser(prog=f"taracena {name}", description=command.__doc__)
    command.configure(parser)
    with patch.dict("os.environ", COLUMNS=str(WIDTH), NO_COLOR="1"):
        return f"# taracena {name}\n\n```text\n{parser.format_help()}```\n"


def write_command_pages(source: Path) -> str:
    """Write the pages, and return the name of their index."""
    folder = source / "commands"
    folder.mkdir()
    for name in COMMANDS:
        (folder / f"{name}.md").write_text(command_page(name), "utf-8")
    (folder / "index.md").write_text(INDEX.format(names="\n".join(COMMANDS)), "utf-8")
    return "commands/index"
