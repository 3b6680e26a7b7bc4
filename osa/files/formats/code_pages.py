"""Which legacy code page a text is in: the one in which its words are spelt as some language spells."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple


class _Page(NamedTuple):
    name: str
    alphabets: tuple[str, ...]
    """The letters beyond ASCII of each language that is written in it."""


_GERMAN = "äöüßé"
_WESTERN = (_GERMAN, "àâæçéèêëîïôœùûüÿ", "áéíñóúüºª", "áàâãçéêíóôõúºª", "àèéìòóùíïçú", "åæøéöäü", "äöõüšž")
_CENTRAL = (_GERMAN, "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_ICELANDIC = "áðéíóúýþæö"
_PAGES = {
    "cp1252": _Page("Windows-1252", (*_WESTERN, _ICELANDIC)),
    "cp1250": _Page("Windows-1250", _CENTRAL),
    "mac_roman": _Page("Mac Roman", _WESTERN),
    "cp850": _Page("DOS 850", _WESTERN),
    "cp1254": _Page("Windows-1254", ("çğıİöşüâî",)),
    "cp1257": _Page("Windows-1257", ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž")),
    "iso8859_2": _Page("ISO 8859-2", _CENTRAL),
    "cp852": _Page("DOS 852", _CENTRAL),
}
"""Of those that do equally well, the first is taken."""
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "euc_kr", "cp950"]
# What a wrong Latin code page leaves behind: a symbol or a stray capital in a word, or a run of accents.
_GARBLED = re.compile(
    r"[a-z][À-ÞŠŽŒŸ]|Ÿ[a-z]|[^\W\d_][‚„ƒ†‡ˆ‰‹›¡¢£¤¥¦§¨©ª«¬¯±³µ¶¸¹¼½¾¿][a-z]|[^\W\d_][‚„ƒ†‡ˆ‰¹¸˛]|[a-z]{2}³"
    r"|\bm[ýý˝]|[^\0-\x7f]{4}|[\x80-\x9f\ufffd\u2500-\u259f]|^[£¯¥¦©®¬][^\W\d_]{2}"
)
# Letters of a language in places where it never has them, as č, ř, ě, ů, ć, ă, ş and ő are when misread.
_MISPLACED = re.compile(
    r"[aeiou]è(?![a-z]{1,2}es?$)[a-z]|è[aeiouáí]|[aiou]ø|ø[aáíu]|[aei]æ$|[ìù][a-z]|ã[^oeis]|[ºª][a-z]|.þ[aeiu]|õs?$|ñ[^aeiouáéíóú]"
    r"|^ð|[^aeiouáéíóúýæörfg]ð"
)
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SAMPLE, _WORDS = 100_000, 500


def guess(data: bytes) -> tuple[str, str]:
    """Its name for Python, and for people."""
    found = Counter(word for word in _WORD.findall(data[:_SAMPLE].decode("latin-1")) if not word.isascii())
    words = [word for word, _ in found.most_common(_WORDS)]
    spellings = {page: [word.encode("latin-1").decode(page, "replace") for word in words] for page in _PAGES}
    page = _likeliest(spellings)
    # In a Latin script, most of a word is ASCII.
    is_latin = sum(bool(re.fullmatch(r"[^\0-\x7f]{2,}", word)) for word in words) <= len(words) / 2
    if not is_latin or sum(map(_is_garbled, spellings[page])) > len(words) / 3:
        from charset_normalizer import from_bytes  # Slow to import, and seldom needed.

        best = from_bytes(
            data[:_SAMPLE], cp_isolation=[*_OTHER_SCRIPTS, page] if is_latin else _OTHER_SCRIPTS
        ).best()
        page = best.encoding if best else page
    return page, _PAGES[page].name if page in _PAGES else page


def _likeliest(spellings: Mapping[str, list[str]]) -> str:
    def oddness(page: str) -> float:
        """Western names mix freely in one list. Any other page is for mostly one language."""
        alphabets, words = _PAGES[page].alphabets, spellings[page]
        fits = [[each for each in alphabets if _letters(word) <= set(each)] for word in words]
        commonest = max(Counter(each for fit in fits for each in fit).values(), default=0)
        foreign = fits.count([_ICELANDIC]) if page == "cp1252" else len(words) - commonest
        misplaced = sum(bool(_MISPLACED.search(word.lower())) for word in words)
        return 2 * sum(map(_is_garbled, words)) + fits.count([]) + misplaced + 0.3 * foreign

    return min(_PAGES, key=oddness)


def _letters(word: str) -> set[str]:
    return {each if each == "İ" else each.lower() for each in word if each.isalpha() and not each.isascii()}


def _is_garbled(word: str) -> bool:
    return bool(_GARBLED.search(word))
