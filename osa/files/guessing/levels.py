"""How high floors are, by names that `osa.model.order.level` misplaces or does not know."""

import re
import unicodedata
from collections.abc import Collection

from osa.model import Floor
from osa.model.order import level

_BELOW = re.compile(
    r"\b(ug|kg|tg|pp|ss|bsmt|untergeschoss|kellergeschoss|tiefgeschoss|tiefgarage|keller|sous sol|souterrain"
    r"|sotano|subsuelo|subsolo|(semi)?interrato|kelder|kallare|kaelder|kjeller|kellari|piwnica|suteren"
    r"|basement|underground|below ground|lower level|minus)\b|^(u|k|ll) \d+$"
)
_GROUND = re.compile(
    r"\b(rez de chaussee|rez|planta baja|pb|(piano )?terra|terreo|begane grond|bg|parterre|parter|prizemi"
    r"|stue(n|etage)?|bottenvaning|foldszint|street level)\b"
)
_TOP = re.compile(r"\b(dg|combles|atico|zolder|sottotetto|podkrovi|poddasze|penthouse)\b")
_BETWEEN = re.compile(
    r"\b(zg|zwischengeschoss|hochparterre|entresol|entresuelo|entreplanta|ammezzato|mezz)\b"
)
_ABOVE = re.compile(r"\b(og|obergeschoss)\b")
_GERMAN = re.compile(r"\b(eg|og|dg|kg|\w+geschoss)\b")


def levels_named(names: Collection[str]) -> dict[str, float]:
    """In storeys above the ground, for those of a list's floors that need it."""
    plain = {name: _plain(name) for name in names}
    is_german = any(map(_GERMAN.search, plain.values()))
    found = ((name, _level(words, is_german)) for name, words in plain.items())
    return {name: said for name, said in found if said is not None and said != level(Floor("", name))}


def _level(words: str, is_german: bool) -> float | None:
    number = re.search(r"\b\d{1,2}\b", words)
    if words == "ug" and not is_german:  # Upper ground
        return None
    if _BELOW.search(words) or re.search(r"−\s?\d", words):
        return -int(number[0]) if number else -1
    if _TOP.search(words):
        return 999 + (int(number[0]) if number else 0)
    if number:
        return None
    unnumbered = ((_BETWEEN, 0.5), (_GROUND, 0), (_ABOVE, 1))
    return next((height for pattern, height in unnumbered if pattern.search(words)), None)


def _plain(name: str) -> str:
    """'2 ug' for '2.UG', and 'sotano 1' for 'Sótano1'."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W\d_]+|\d+|−", letters))
