"""How a message names an option: as a flag of the command, or as a keyword in Python."""

from enum import Enum, auto

_OTHER_KEYWORDS = {"program": "programs", "deck": "problems", "against": "port"}


class Spelling(Enum):
    """The way in which the user gave the options."""

    FLAGS = auto()
    KEYWORDS = auto()

    def option(self, name: str, value: str | bool | None = None) -> str:
        """Spells an option, given the name of its flag. A switch has the value True."""
        if self is Spelling.FLAGS:
            return f"--{name} {value}" if isinstance(value, str) else f"--{name}"
        keyword = _OTHER_KEYWORDS.get(name, name.replace("-", "_"))
        if value is None:
            return keyword
        return f'{keyword}="{value}"' if isinstance(value, str) else f"{keyword}={value}"
