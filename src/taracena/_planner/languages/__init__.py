"""The words that tables use, in each language that has a file here. en.toml explains the format."""

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def unaccented(text: str) -> str:
    """Return a text in lower case and without accents."""
    if not text.isascii():
        marked = unicodedata.normalize("NFKD", text)
        text = "".join(sign for sign in marked if not unicodedata.combining(sign))
    return text.casefold()


def words_of(text: str) -> list[str]:
    """Split a text into words. "No." and "#" become "num", since a bare "no" can mean "not"."""
    text = re.sub(r"(?i)\bn(o\.|o de\b|\.?\s?[°º])|#", " num ", text)
    return re.findall(r"[^\W_]+", unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)))


def phrases(section: str) -> Iterator[tuple[str, str]]:
    """Yield each meaning of a section with each of its phrases, as written, in all languages."""
    for language in _languages():
        yield from language.phrases(section)


@lru_cache(maxsize=1000)
def look_up(section: str, text: str) -> str | None:
    """Return the meaning of a whole text. There is none if two languages disagree."""
    words = words_of(text)
    found = {language.look_up(section, words) for language in _languages()} - {None}
    return found.pop() if len(found) == 1 else None


def languages_of(section: str, text: str) -> set[str]:
    """Return the languages in which a whole text has a meaning, by the names of their files."""
    words = words_of(text)
    return {language.name for language in _languages() if language.look_up(section, words)}


def take_out(section: str, text: str) -> tuple[str | None, str]:
    """Return the meaning of the longest phrase within a text, and the text without it."""
    spaced = f" {' '.join(words_of(text))} "
    for phrase, meaning in _spaced(section):
        if phrase in spaced:
            return meaning, spaced.replace(phrase, " ", 1)
    return None, text


def calendar_word(word: str) -> str | None:
    """Return the key under [calendar] of a word in lower case. That of a month is its number."""
    return _calendar().get(word)


@cache
def _calendar() -> dict[str, str]:
    words = [(unaccented(text), meaning) for meaning, text in phrases("calendar")]
    months = {(word[:k], m) for word, m in words if m.isdigit() for k in range(3, len(word) + 1)}
    uses = Counter(start for start, _ in months)  # "jui" starts both juin and juillet.
    return dict(words) | {start: month for start, month in months if uses[start] == 1}


@cache
def _spaced(section: str) -> list[tuple[str, str]]:
    found = [(f" {' '.join(words_of(text))} ", meaning) for meaning, text in phrases(section)]
    return sorted(found, key=lambda pair: -len(pair[0]))


class _Language:
    def __init__(self, name: str, data: dict[str, Any]) -> None:
        self.name, self._data = name, data
        self._filler = {word for text in data["filler"] for word in words_of(text)}
        self._known: dict[tuple[str, str], str] = {}
        self._patterns: list[tuple[str, re.Pattern[str], str]] = []
        for section in data.keys() - {"filler"}:
            for meaning, text in self.phrases(section):
                key = ".*".join("".join(words_of(part)) for part in text.split("*"))
                if "*" in key:
                    self._patterns.append((section, re.compile(key), meaning))
                else:
                    self._known[section, key] = meaning

    def phrases(self, section: str) -> Iterator[tuple[str, str]]:
        for meaning, texts in self._data.get(section, {}).items():
            for text in texts:
                for spelling in dict.fromkeys((text, text.translate(_UMLAUTS))):
                    yield meaning, spelling

    def look_up(self, section: str, words: list[str]) -> str | None:
        bare = "".join(word for word in words if word not in self._filler)
        matches = (
            m for s, pattern, m in self._patterns if s == section and pattern.fullmatch(bare)
        )
        exact = self._known.get((section, "".join(words))) or self._known.get((section, bare))
        return exact or next(matches, None)


@cache
def _languages() -> list[_Language]:
    found = sorted(files(__name__).iterdir(), key=lambda file: file.name)
    return [
        _Language(file.name.removesuffix(".toml"), tomllib.loads(file.read_text("utf-8")))
        for file in found
        if file.name.endswith(".toml")
    ]
