"""The slips that are made in typing a name. They are only ever pointed out."""

import re
from collections import Counter
from collections.abc import Iterator

from osa.files.values import fold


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
