"""An SVG's elements, each with the properties that its style sheets give it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from osa.files.drawings import limits
from osa.files.drawings.finding.labels import number_in_id
from osa.files.faults import Unreadable

NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_PIXELS = {"mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "pt": 96 / 72, "pc": 16}
_IDS = ("data-room", "data-room-id", "data-number", "data-name", "data-id", "label", "id")
_PROPERTIES = (
    "fill", "stroke", "font-size", "text-anchor", "display", "visibility", "opacity", "clip-path", "overflow"
)  # fmt: skip
_IMPORTANT = re.compile(r"\s*!\s*important")
_COMPOUND = re.compile(r"\*|[.#]?[\w-]+(?:[.#][\w-]+)*")


@dataclass(eq=False)
class Element:
    tag: str
    said: dict[str, str]
    """Its attributes, and the properties in its style."""
    parent: "Element | None" = None
    children: list["Element | str"] = field(default_factory=list)

    def length(self, name: str, default: float = 0, whole: float = 100) -> float:
        """`whole`: what a percentage is of."""
        said = self.said.get(name, "").strip()
        if not (found := NUMBER.search(said)):
            return default
        number, unit = float(found[0]), said[found.end() :]
        return number and number * (whole / 100 if unit == "%" else _PIXELS.get(unit, 1))

    def numbers(self, name: str) -> list[float]:
        return list(map(float, NUMBER.findall(self.said.get(name, ""))))

    @property
    def elements(self) -> list["Element"]:
        return [child for child in self.children if isinstance(child, Element)]

    @property
    def is_displayed(self) -> bool:
        return self.said.get("display", "").strip().lower() != "none"

    def is_visible(self, inherited: bool) -> bool:
        said = self.said.get("visibility", "").strip().lower()
        return said == "visible" or (inherited and said not in ("hidden", "collapse"))

    def text(self, is_visible: bool = True) -> str:
        """A span that is moved down starts a line."""
        if self.tag in ("title", "desc") or not self.is_displayed or not self.length("opacity", 1):
            return ""
        is_visible = self.is_visible(is_visible)
        shown = (child for child in self.children if is_visible or isinstance(child, Element))
        own = "".join(re.sub(r"\s+", " ", c) if isinstance(c, str) else c.text(is_visible) for c in shown)
        is_line = self.tag == "tspan" and ("y" in self.said or self.length("dy"))
        return f"\n{own}" if is_line else own

    @property
    def id(self) -> str:
        titles = (
            "".join(c for c in e.children if isinstance(c, str)) for e in self.elements if e.tag == "title"
        )
        names = [name for name in (*map(self.said.get, _IDS), *titles) if name]
        return next(filter(number_in_id, names), names[0] if names else "")


def parse(data: bytes) -> tuple[Element, dict[str, Element]]:
    """The root, and all by id. Namespaces are ignored: real files use prefixes that they never declare."""
    open_elements, by_id = [Element("g", {})], {}
    elements: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.check(len(elements), limits.THINGS, "elements")
        limits.check(len(open_elements), limits.NESTING, "groups within groups")
        said = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        elements.append(element := Element(tag.rpartition(":")[2], said, open_elements[-1]))
        by_id[said.get("id", "")] = element
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator declares its namespaces so. Anything more could name a file, or grow without end.
        if value is None or is_parameter or "&" in value or len(value) > 500:
            raise Unreadable("The SVG declares entities that OSA does not read. Save it as plain SVG.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda text: open_elements[-1].children.append(text)
    parser.EntityDeclHandler = declare
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data)
    try:  # Expat itself knows few encodings.
        parser.Parse(data.lstrip().decode(declared[1].decode()) if declared else data.lstrip(), True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise limits.damaged("SVG file") from error
    _apply_styles(elements)
    return elements[0], by_id


class _Rule(NamedTuple):
    weight: tuple[int, ...]
    """Of two rules, the heavier wins."""
    steps: Sequence[frozenset[str]]
    """The names that the element must have, after those of the elements around it. '>' joins two closely."""
    properties: dict[str, str]


def _apply_styles(elements: Sequence[Element]) -> None:
    by_name: dict[str, list[_Rule]] = defaultdict(list)
    for rule in _rules(" ".join(element.text() for element in elements if element.tag == "style")):
        by_name[min(rule.steps[-1])].append(rule)
    for element in elements:
        rules = (rule for name in _names(element) for rule in by_name.get(name, ()))
        met = sorted((rule for rule in rules if _selects(rule.steps, element)), key=lambda rule: rule.weight)
        styles = (*(rule.properties for rule in met), _properties(element.said.get("style", "")))
        said = [each for style in styles for each in style.items()]
        said.sort(key=lambda each: bool(_IMPORTANT.search(each[1])))
        element.said |= {name: _IMPORTANT.sub("", value) for name, value in said}


def _rules(sheet: str) -> Iterator[_Rule]:
    """Those that select by tag, class and id, and that hold on any screen."""
    sheet = re.sub(r"/\*.*?(?:\*/|$)|@(?:import|charset|namespace)[^;]*;?", "", sheet)
    sheet = re.sub(r"@media (?:screen|all) ?\{", "", sheet)
    sheet = re.sub(r"@[^{}@]*\{(?:[^{}@]*\{[^{}]*\})*[^{}]*\}", "", sheet)
    for order, (selectors, _, body) in enumerate(rule.partition("{") for rule in sheet.split("}")):
        properties = _properties(body)
        for selector in selectors.split(",") if properties else ():
            words = selector.replace(">", " > ").split()
            if words and all(word == ">" or _COMPOUND.fullmatch(word) for word in words):
                steps = [frozenset(re.findall(r"[.#]?[^.#]+", word)) for word in words]
                tags = sum(word[0].isalpha() for word in words)
                yield _Rule((selector.count("#"), selector.count("."), tags, order), steps, properties)


def _names(element: Element) -> set[str]:
    classes = (f".{name}" for name in element.said.get("class", "").split())
    return {"*", element.tag, f"#{element.said.get('id', '')}", *classes}


def _selects(steps: Sequence[frozenset[str]], element: Element | None) -> bool:
    """Each step takes the nearest element that will do."""
    is_next = True
    for step in reversed(steps):
        if ">" in step:
            is_next = True
            continue
        while element and not is_next and not step <= _names(element):
            element = element.parent
        if element is None or not step <= _names(element):
            return False
        element, is_next = element.parent, False
    return True


def _properties(style: str) -> dict[str, str]:
    said = {name.strip().lower(): v.strip() for name, _, v in (p.partition(":") for p in style.split(";"))}
    return {name: said[name] for name in _PROPERTIES if name in said}
