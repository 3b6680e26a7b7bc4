"""The ways in which one cell refers to another row."""

import re
import unicodedata

from osa.files.building.directory import Directory
from osa.files.values import fold

_EMAIL = re.compile(r"(?<![\w.'+-])([\w.'+-]+)@[\w.-]+\.\w+")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST = 300
"""Characters. Anything longer is prose."""


def mentioned(said: str, people: Directory) -> list[str]:
    """Who is named within what a system wraps round a person: 'CN=Jo Lee,OU=…', 'Jo Lee (1042)'."""
    several: list[str] = []
    for part in (said, *mentions(said)):
        if len(found := people.matches(part) or people.matches_as(bare_name, part)) == 1:
            return found
        several = several or found
    return several


def mentions(said: str) -> list[str]:
    """The names and ids that a cell may hold, surest first: 'Jo Lee (1042)' holds 'Jo Lee' and '1042'."""
    if len(said) > _LONGEST:
        return []
    if found := re.match(r"(?:cn|uid)\s*=\s*((?:\\.|[^,\\])+)", said, re.IGNORECASE):
        name = re.sub(r"\\(.)", r"\1", found[1]).strip()
        return [name, *mentions(name)]
    email, rest = _EMAIL.search(said), _EMAIL.sub("", said)
    codes = [code.strip("-") for code in re.findall(r"[\w-]+", rest) if any(map(str.isdigit, code))]
    name = re.sub(r"\w*\d\w*|^\w+\\|^[\w.]+\.\w+/.*/", " ", _BRACKETED.sub(" ", rest)).strip(" <>-–—:;,|/#")
    parts = [name, *codes, *_BRACKETED.findall(rest)]
    if email:
        parts = [email[0], *parts, email[1]]
    return [part for part in dict.fromkeys(parts) if part and part != said]


def bare_name(said: str) -> str:
    """'Lée, Jo B. (on leave)', 'Dr Jo Lee' and 'jo.lee' alike, and so are 0042 and 42."""
    plain = fold(said)
    if plain.isdecimal():
        return plain.lstrip("0")
    if not plain.isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
    parts = re.findall(r"[^\W_]+", _BRACKETED.sub(" ", plain))
    if "@" in plain or (any(map(str.isdigit, plain)) and not _BRACKETED.search(plain)):
        return plain
    full = [part for part in parts if len(part) > 1 and part not in ("dr", "prof", "mr", "mrs", "ms", "mx")]
    return " ".join(sorted(full if len(full) > 1 else parts)) or plain
