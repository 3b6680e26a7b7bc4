"""Writing SVG. All text and every attribute is escaped here."""

from html import escape
from unicodedata import east_asian_width

from osa.charts.seats import Box

FONT = '"Source Sans", Arial, Helvetica, "Liberation Sans", sans-serif'
"""None is wider than `length` allows for, as a system's own font can be."""
_SMALLEST = 7.5
"""Pixels, below which text is cut short rather than shrunk."""


def tag(name: str, *children: str, **attributes: str | float | None) -> str:
    """The children are SVG. `stroke_width` is written as `stroke-width`, and `class_` as `class`."""
    written = "".join(_attribute(key, value) for key, value in attributes.items() if value is not None)
    return f"<{name}{written}>{''.join(children)}</{name}>"


def _attribute(key: str, value: str | float) -> str:
    name = key.rstrip("_").replace("_", "-")
    return f' {name}="{escape(value) if isinstance(value, str) else round(value, 1)}"'


def title(words: str) -> str:
    return tag("title", escape(words))


def rect(box: Box, **attributes: str | float | None) -> str:
    return tag("rect", x=box.left, y=box.top, width=box.width, height=box.height, **attributes)


def text(words: str, x: float, y: float, size: float, within: float, **attributes: str | float | None) -> str:
    """Shrunk, and then cut short, to lie within so many pixels."""
    size = max(min(size, _SMALLEST), min(size, within / (length(words, 1) or 1)))
    if length(words, size) > within + 0.1:
        words = words[: int(within)]
        while words and length(f"{words}…", size) > within:
            words = words[:-1]
        words += "…"
    return tag("text", escape(words), x=x, y=y, font_size=size, **attributes)


def length(words: str, size: float) -> float:
    """An estimate, in `FONT`."""
    return size * sum(map(_letter, words))


def _letter(letter: str) -> float:
    if letter in " .,:'·ijlIftr":
        return 0.33
    if letter in "mwMW…" or east_asian_width(letter) in "WF":
        return 0.95
    return 0.68 if letter.isupper() else 0.57
