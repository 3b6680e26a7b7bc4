"""Lists, counts and plurals."""

from collections.abc import Sequence


def listing(names: Sequence[str], last: str = "and", most: int = 5) -> str:
    """'A, B and C', cut short where there are many."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def plural(noun: str) -> str:
    """'Heads of Department', 'Secretaries'."""
    head, of, rest = noun.partition(" of ")
    if head == "person":
        return "people"
    if head.endswith("y") and head[-2:-1] not in "aeiou":
        head = head[:-1] + "ie"
    elif head.endswith(("ss", "ch", "sh", "x")):
        head += "e"
    return (head if head.endswith(("s", "staff", "Staff", "…")) else head + "s") + of + rest


def counted(count: int, noun: str, plural: str = "") -> str:
    """'1 room', '1,200 rooms'."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def headcount(people: float) -> str:
    """'1 person', '2.5 people'."""
    return f"{round(people, 1):,.12g} {'person' if round(people, 1) == 1 else 'people'}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
