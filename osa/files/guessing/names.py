"""The ways in which one cell refers to another row."""

import re

_EMAIL = re.compile(r"([\w.'+-]+)@[\w.-]+\.\w+")


def mentions(said: str) -> list[str]:
    """The ids and names that a cell may hold, surest first: 'Jo Lee (1042)' holds '1042' and 'Jo Lee'."""
    if found := re.match(r"(?:cn|uid)\s*=\s*((?:\\.|[^,\\])+)", said, re.IGNORECASE):
        name = re.sub(r"\\(.)", r"\1", found[1]).strip()
        return [name, *mentions(name)]
    parts = []
    if found := _EMAIL.search(said):
        parts += [found[0], found[1]]
    rest = _EMAIL.sub("", said)
    codes = re.findall(r"[\w-]*\d[\w-]*", rest)
    bracketed = re.findall(r"[(\[]([^)\]]+)[)\]]", rest)
    name = re.sub(r"[(\[].*?[)\]]|[\w-]*\d[\w-]*|^\w+\\", " ", rest).strip(" <>-–—:;,|/#")
    parts += [*codes, name, *bracketed]
    if found:
        parts.append(re.sub(r"[._]", " ", found[1]))
    return [part for part in dict.fromkeys(parts) if part and part != said]
