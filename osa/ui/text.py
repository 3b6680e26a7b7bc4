"""Users' text stays text.

Labels, tooltips, alerts, toasts and captions render Markdown: pass what users wrote through `md`.
`st.text`, tables and the options of a select box do not, and need nothing.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import TypeVar

T = TypeVar("T")

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, arrows and links are found after escapes are undone. An empty span breaks them up unseen.
_SEAMS = re.compile(r"(?<=[:@])(?=\S)|(?<=[-<>~])(?=[-=>])|(?<=ww)(?=w\.)", re.IGNORECASE)


def md(text: str) -> str:
    """Markdown that shows the text as typed, on one line."""
    pieces = _SEAMS.split(" ".join(text.split()))
    return ":red[]".join(_PUNCTUATION.sub(r"\\\g<0>", piece) for piece in pieces)


def bullets(lines: list[str], most: int = 8) -> str:
    """Plain lines as a Markdown list, cut short where there are many."""
    if len(lines) > most:
        lines = [*lines[: most - 1], f"and {len(lines) - most + 1:,} more"]
    return "\n".join(f"- {md(line)}" for line in lines)


def matching(items: Sequence[T], search: str, text: Callable[[T], str]) -> Sequence[T]:
    """The items whose text holds every word typed: whole if any does, else as the start of a word.

    So 'ann' finds Ann and not Joanna, and finds Annette only where there is no Ann.
    """
    if not (words := search.casefold().split()):
        return items
    texts = [text(item).casefold() for item in items]
    for end in (r"(?!\w)", ""):
        patterns = [re.compile(rf"(?<!\w){re.escape(word)}{end}") for word in words]
        if found := [i for i, own in zip(items, texts, strict=True) if all(p.search(own) for p in patterns)]:
            return found
    return []


def points(number: float) -> str:
    return f"{number:,.2f}"


def signed(number: float, decimals: int = 2) -> str:
    rounded = round(number, decimals)
    return f"{rounded:+,.{decimals}f}" if rounded else f"{0:.{decimals}f}"


def when(timestamp: float) -> str:
    """'14:05' today, else '3 Mar 2026, 14:05'."""
    moment = datetime.fromtimestamp(timestamp)
    return f"{moment:%H:%M}" if moment.date() == date.today() else f"{moment.day} {moment:%b %Y, %H:%M}"
