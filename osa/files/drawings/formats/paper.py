"""The scale that a page states, which holds only on the paper that it was drawn for."""

import math
import re

_MM = 72 / 25.4
_PAPERS = {
    "A0": (841, 1189), "A1": (594, 841), "A2": (420, 594), "A3": (297, 420), "A4": (210, 297),
    "ANSI A": (216, 279), "ANSI B": (279, 432), "ANSI C": (432, 559), "ANSI D": (559, 864),
    "ANSI E": (864, 1118), "ARCH A": (229, 305), "ARCH B": (305, 457), "ARCH C": (457, 610),
    "ARCH D": (610, 914), "ARCH E": (914, 1219), "ARCH E1": (762, 1067),
}  # fmt: skip
"""Short side and long side, in mm."""
_PAPER = r"(A[0-4]|ANSI [A-E]|ARCH (?:E1|[A-E])|\d\d(?:\.5)?\"? ?X ?\d\d)(?![\w.-]\d|\w)"
_SCALE = re.compile(
    r"(?:(?<![\d:.])1 ?: ?(\d{1,3}[05])(?![\d:])|\b([13])/([1-9]\d?)[\"”] ?= ?1['’](?: ?- ?0[\"”]?)?)"
    rf"(?: ?(?:@|AT|ON|IN|BEI|AUF|AU|SUR|\() ?(?:DIN |ISO )?{_PAPER})?"
)
_STATED_PAPER = re.compile(rf"(?:(?:SIZE|FORMAT[O]?|PAPER|GRÖSSE|ORIGINAL) ?:?|@) ?(?:DIN |ISO )?{_PAPER}")


def stated_scale(text: str, width: float, height: float) -> tuple[float, list[str]]:
    """100 for '1:100', and 96 for '1/8" = 1'-0"', where the page states just one. With any note on it.

    The page's sides are in points.
    """
    text, page = text.upper(), (min(width, height) / _MM, max(width, height) / _MM)
    named = set(_STATED_PAPER.findall(text))
    for_all = named.pop() if len(named) == 1 else ""
    stated = {
        (float(ratio) if ratio else 12 * int(parts) / int(inches), paper or for_all)
        for ratio, inches, parts, paper in _SCALE.findall(text)
    }
    options = sorted((ratio * _reduction(paper, page), ratio, paper) for ratio, paper in stated)
    if not options or options[-1][0] > 1.03 * options[0][0]:
        return 0, []
    scale, ratio, paper = min(options, key=lambda option: abs(option[0] - option[1]))
    if scale == ratio:
        return scale, []
    sizes = (name for name, sides in _PAPERS.items() if math.dist(sides, page) < 5)
    size = next(sizes, f"{page[1]:.0f} by {page[0]:.0f} mm")
    return scale, [
        f"It says 1:{ratio:.0f} on {paper}, but the page is {size}, so it is read at 1:{scale:.0f}."
    ]


def _reduction(paper: str, page: tuple[float, float]) -> float:
    """By how much that paper was shrunk to fit the page."""
    if not paper:
        return 1
    sides = _PAPERS.get(paper) or sorted(25.4 * float(side) for side in re.findall(r"[\d.]+", paper))
    reduction = max(sides[0] / page[0], sides[1] / page[1])
    halvings = 2 ** (round(2 * math.log2(reduction)) / 2)  # Sizes are rounded, and pages have margins.
    return halvings if abs(reduction / halvings - 1) < 0.02 else reduction
