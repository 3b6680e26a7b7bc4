"""The ways in which one cell refers to another row, and the slips that are made in typing a name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

from osa.files.values import fold

_EMAIL = re.compile(r"(?<![\w.'+-])([\w.'+-]+)@[\w.-]+\.\w+")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LONGEST = 300
"""Characters. Anything longer is prose."""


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


def slips(counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Each name that is one slip of the keys from a much commoner one, with that one."""
    folded: Counter[str] = Counter()
    spelt: dict[str, str] = {}
    for name, count in counts.most_common():
        folded[fold(name)] += count
        spelt.setdefault(fold(name), name)
    # Two names are one slip apart only if dropping at most a letter from each makes them equal.
    common: dict[str, list[str]] = {}
    for name in (name for name, count in folded.items() if count >= 3):
        for short in _shortened(name):
            common.setdefault(short, []).append(name)
    for name, count in folded.items():
        near = (other for short in _shortened(name) for other in common.get(short, ()))
        larger = sorted(other for other in near if folded[other] >= 3 * count and _is_slip(name, other))
        if larger:
            yield spelt[name], spelt[max(larger, key=folded.__getitem__)]


def _shortened(name: str) -> set[str]:
    return {name, *(name[:i] + name[i + 1 :] for i in range(len(name)))} if len(name) <= 80 else set()


def _is_slip(one: str, other: str) -> bool:
    """'Team A', 'Sales 2', 'Ops UK' and 'HR' differ from their neighbours on purpose."""
    marks = [re.findall(r"\d+|\b(?:\w\w?|iii)\b", name) for name in (one, other)]
    if marks[0] != marks[1] or max(len(one), len(other)) < 5:
        return False
    differing = [i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b]
    return len(one) != len(other) or differing[-1] - differing[0] <= 1
