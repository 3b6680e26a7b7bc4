"""The number formats that change what a cell says: those of ids, and those that add a unit of area."""

import re
from functools import lru_cache

from osa.files.values import text, unit_in
from osa.model import Unit

_TOKEN = re.compile(r'"[^"]*"|\\.|\[[^]]*]|[_*].|General|.', re.IGNORECASE | re.DOTALL)
_CURRENCY = re.compile(r"[$£€¥₹₩]|\b(CHF|EUR|GBP|USD|[CN]AD|AUD|SEK|NOK|DKK|PLN|CZK|HUF|INR|Fr|Rs|Kr)\b")
_DIGIT, _OPTIONAL, _POINT = "\0", "\1", "\2"
"""What a format's 0, # and . are turned into, to tell them from the same characters in quotes."""
_PLACES = _DIGIT + _OPTIONAL
_PATTERN = re.compile(
    f"(?P<before>[^{_PLACES}{_POINT}]*)(?P<whole>[{_PLACES}]+(?:[-./ ][{_PLACES}]+)*)"
    f"(?:{_POINT}(?P<decimals>{_DIGIT}+))?(?P<after>[^{_PLACES}{_POINT}]*)"
)


def is_telling(code: str) -> bool:
    return bool(_unit_of(code) or _id_pattern(code))


def shown(value: float, code: str) -> str | None:
    """The number as its format shows it. None where that tells nothing, or would round it."""
    if unit := _unit_of(code):
        # A fourth decimal stops 1.234 from looking like a thousand.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", text(value)) + f" {unit}"
    pattern = _id_pattern(code)
    if pattern is None or value < 0:
        return None
    number = f"{value:.{len(pattern['decimals'] or '')}f}"
    if float(number) != value:
        return None
    whole, point, decimals = number.partition(".")
    digits, written = list(whole.lstrip("0")), ""
    for place in reversed(pattern["whole"]):
        blank = "0" if place == _DIGIT else ""
        written = (place if place not in _PLACES else digits.pop() if digits else blank) + written
    return f"{pattern['before']}{''.join(digits)}{written}{point}{decimals}{pattern['after']}".strip() or None


def code_behind(value: float, seen: str) -> str:
    """A format that shows the number so, for a file that keeps what it shows. Nothing if none tells."""
    if _unit_of(unit := seen.lstrip("0123456789")):
        return unit
    if re.fullmatch(r"[1-9]\d{0,2}([. ]\d{3})+", seen):  # Thousands, in some languages
        return ""
    codes = (
        re.sub(pattern, lambda found: "0" if found[1] else f"\\{found[0]}", seen)
        for pattern in (r"(\d)|.", r"(\d)|[^.]|(?<!\d)\.", r"(\d)(?=\d*\D*$)|.")
    )
    return next((code for code in codes if shown(value, code) == seen), "")


@lru_cache(maxsize=1024)
def _unit_of(code: str) -> Unit | None:
    return unit_in(re.sub(r'[\\"]|_.', "", code))


@lru_cache(maxsize=1024)
def _id_pattern(code: str) -> re.Match[str] | None:
    """Such as 000, 0.00, "G"00, 0\\-00 and 0"a". Sums of money and other measures are left as numbers."""
    plain = ""
    for token in _TOKEN.findall(code):
        if token == ";":
            break
        if token[0] in '"\\':
            plain += token[1:].removesuffix('"')
        elif token.lower() == "general":
            plain += _DIGIT
        elif token in (",", "%", "?", "@") or token.lower() in tuple("dmyhse"):
            return None
        elif token[0] not in "[_*":
            plain += {"0": _DIGIT, "#": _OPTIONAL, ".": _POINT}.get(token, token)
    pattern = _PATTERN.fullmatch(plain)
    if pattern is None or _CURRENCY.search(plain) or re.search(r"\[\$[^-]", code):
        return None
    before, whole, decimals, after = pattern.groups("")
    if re.search(r"[A-Z\d]", before):
        return pattern
    if before.strip() or not re.fullmatch(r"[-.]?[A-Za-g]|\s*", after) or " " in whole or len(decimals) > 2:
        return None
    return pattern if after.strip() or len(decimals) == 2 or len(whole.replace(_OPTIONAL, "")) > 1 else None
