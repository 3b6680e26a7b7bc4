"""What the name of a layer suggests. It only tips the balance: many drawings use no usual name."""

import re
from functools import lru_cache

_FOR_ROOMS = re.compile(
    r"(?<![a-z])rm|room|area|space|raum|räume|zone|pi[eè]ce|ruimte|num|(?<![a-z])n[or]\b", re.IGNORECASE
)
_FOR_OTHER_THINGS = re.compile(
    r"furn|desk|chair|wall|wand|(?<!in)door|glaz|window|cols|column|grid|dim|eqpm|equip|m[oö]bel|mobil|gros"
    r"|title|clipp",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def likelihood(layer: str) -> float:
    """That it holds rooms or their numbers: 1 for a name that says nothing."""
    return 0.2 if _FOR_OTHER_THINGS.search(layer) else 2.5 if _FOR_ROOMS.search(layer) else 1
