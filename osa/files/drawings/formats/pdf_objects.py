"""What PDFium does not tell of a PDF: each page's unit, and which content is switched off.

Both are read from the copy that PDFium saves, which is repaired, decrypted and has no packed objects.
"""

import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdfium2 import raw

from osa.files.drawings import limits

HIDDEN = b"Hidden"
"""The key that marks a layer which is off."""

_OBJECT = re.compile(rb"[\r\n](\d+) \d+ obj\s")
_TOKEN = re.compile(
    rb"(\d+) \d+ R|<<|>>|[\[\]]|\((?:\\.|[^\\)])*\)|<[^>]*>|/[^\s/<>\[\]()]*|[^\s/<>\[\]()]+", re.DOTALL
)


class _Reference(NamedTuple):
    number: int


class Objects:
    def __init__(self, document: Any) -> None:
        document.save(stream := io.BytesIO(), flags=raw.FPDF_REMOVE_SECURITY)
        self.data = stream.getvalue()
        self.starts = {_Reference(int(found[1])): found.end() for found in _OBJECT.finditer(self.data)}
        self.parsed: dict[_Reference, Any] = {}
        trailer = _value(_TOKEN.finditer(self.data, self.data.rfind(b"trailer") + len(b"trailer")))
        self.root = self._get(trailer, "Root")
        layers = self._get(self.root, "OCProperties")
        self.has_layers = layers is not None
        setting = self._get(layers, "D")
        self.off = set(self._references(setting, "OFF"))
        if self._get(setting, "BaseState") == "OFF":
            self.off |= set(self._references(layers, "OCGs")) - set(self._references(setting, "ON"))
        for layer in self._references(layers, "OCGs"):
            if self._get(self._get(self._get(layer, "Usage"), "View"), "ViewState") == "OFF":
                self.off.add(layer)

    def units(self) -> list[float]:
        """Of each page in turn, in points."""
        units, seen, waiting = [], set(), self._references(self.root, "Pages")
        while waiting:
            if (node := waiting.pop()) in seen:
                continue
            seen.add(node)
            if self._get(node, "Kids") is None:
                unit = self._get(node, "UserUnit")
                units.append(unit if isinstance(unit, float) and unit > 0 else 1.0)
            waiting += reversed(self._references(node, "Kids"))
        return units

    def with_hidden_marked(self) -> bytes:
        """Layers that are off get a key, their groups and pictures lose their type, and comments their words.

        Each change keeps its length, so that all else stays where the file's index says.
        """
        data = bytearray(self.data)
        for each, start in self.starts.items():
            if self._get(each, "Type") in ("OCG", "OCMD") and not self._is_on(each):
                old, new = rb"/Type/OC(G|MD)", b"/" + HIDDEN + b" 1"
            elif isinstance(own := self._resolved(each), dict) and not self._is_on(own.get("OC")):
                old, new = rb"/Subtype(?=/Form|/Image)|/Contents(?=[(< ])", b"/LeftOut"
            else:
                continue
            if found := re.compile(old).search(self.data, start, self.data.find(b"endobj", start)):
                data[found.start() : found.end()] = new.ljust(len(found[0]))
        return bytes(data)

    def _is_on(self, condition: Any, depth: int = 0) -> bool:
        """A condition is a layer, a set of layers with a policy, or an expression of them."""
        limits.check(depth, limits.NESTING, "groups within groups")
        resolved = self._resolved(condition)
        if isinstance(resolved, list) and resolved:
            states = [self._is_on(each, depth + 1) for each in resolved[1:]]
            return (
                not any(states)
                if resolved[0] == "Not"
                else any(states)
                if resolved[0] == "Or"
                else all(states)
            )
        if self._get(condition, "Type") != "OCMD":
            return not (isinstance(condition, _Reference) and condition in self.off)
        if expression := self._get(condition, "VE"):
            return self._is_on(expression, depth + 1)
        policy = str(self._get(condition, "P") or "AnyOn")
        met = [(layer in self.off) == policy.endswith("Off") for layer in self._references(condition, "OCGs")]
        return not met or (all(met) if policy.startswith("All") else any(met))

    def _resolved(self, value: Any) -> Any:
        if not isinstance(value, _Reference):
            return value
        if value not in self.parsed and value in self.starts:
            self.parsed[value] = _value(_TOKEN.finditer(self.data, self.starts[value]))
        return self.parsed.get(value)

    def _get(self, owner: Any, key: str) -> Any:
        owner = self._resolved(owner)
        return self._resolved(owner.get(key)) if isinstance(owner, dict) else None

    def _references(self, owner: Any, key: str) -> list[_Reference]:
        """The value may be one, or a list."""
        if (value := self._get(owner, key)) is None:
            return []
        values = value if isinstance(value, list) else [self._resolved(owner)[key]]
        return [each for each in values if isinstance(each, _Reference)]


_END = object()


def _value(tokens: Iterator[re.Match[bytes]]) -> Any:
    token = next(tokens, None)
    if token is None or token[0] in (b">>", b"]"):
        return _END
    if token[1]:
        return _Reference(int(token[1]))
    if token[0] in (b"<<", b"["):
        items = list(iter(lambda: _value(tokens), _END))
        return items if token[0] == b"[" else dict(zip(map(str, items[::2]), items[1::2], strict=False))
    text = token[0].decode("latin-1")
    return float(text) if re.fullmatch(r"-?\d*\.?\d+", text) else text.removeprefix("/")
