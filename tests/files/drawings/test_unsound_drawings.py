"""A damaged or excessive drawing is refused clearly, and nothing in one is opened, fetched or run."""

import base64
import json
import random
import re
import zlib

import pytest
from drawing_makers import (
    areas,
    cad,
    draw_floor,
    dxf,
    fit,
    fitted,
    found,
    geojson,
    ifc,
    imdf,
    listed,
    pdf,
    picture,
    saved,
    square,
    svg,
    zipped,
)  # fmt: skip

from osa.files import InputError, template
from osa.files.drawings import drawings_from_json, drawings_to_json, is_drawing, limits, read_drawings
from osa.files.drawings.finding.labels import number_in_id, read_label
from osa.files.drawings.formats.step import parents


def refusal(data):
    assert is_drawing("plan", data)
    with pytest.raises(InputError) as refused:
        read_drawings([("plan", data)])
    assert refused.value.faults[0].file == "plan"
    return str(refused.value)


def test_tables_are_no_drawings():
    tables = (template(), b"room,area\n0,1", b"<html><svg></svg><table>", b'{"rooms": []}', b"BMW,12\n", b"")
    assert not any(is_drawing("plan.dxf", data) for data in tables)


def test_dwg_is_refused_with_advice():
    assert "save it as DXF" in refusal(b"AC1027\0\0\0\0")


@pytest.mark.parametrize(
    "make", [dxf, svg, geojson, ifc, picture, lambda: pdf()[:60], lambda: zipped(imdf())]
)
def test_a_file_cut_short_is_refused(make):
    data = make()
    assert "damaged or cut short" in refusal(data[: len(data) // 2])


def test_blocks_that_multiply_or_nest_deeply_are_refused():
    def nested(depth, copies):
        document = cad()
        document.blocks.new("B0").add_lwpolyline(square(0, 0, 1))
        for level in range(1, depth):
            insert = document.blocks.new(f"B{level}").add_blockref(f"B{level - 1}", (0, 0))
            insert.grid((copies, copies), (1, 1))
        document.modelspace().add_blockref(f"B{depth - 1}", (0, 0))
        return saved(document)

    assert "limit of 1,000,000 lines" in refusal(nested(9, 10))
    assert "limit of 64 blocks within blocks" in refusal(nested(70, 1))


def test_a_block_that_holds_itself_or_is_another_file_is_passed_over(tmp_path):
    (other := tmp_path / "other.dxf").write_bytes(dxf(floor="9"))
    document = cad()
    draw_floor(document.modelspace())
    document.blocks.new("LOOP").add_blockref("LOOP", (0, 0))
    document.add_xref_def(str(other), "WING")
    for name in ("LOOP", "WING"):
        document.modelspace().add_blockref(name, (30, 0))
    assert found(saved(document)) == areas()
    assert "not opened: 'WING'" in fitted(saved(document)).notes[0]


def test_svg_that_multiplies_or_nests_deeply_is_refused():
    levels = "".join(f'<g id="n{n}">' + f'<use href="#n{n - 1}"/>' * 10 + "</g>" for n in range(1, 10))
    assert "limit of 1,000,000" in refusal(svg(f'<defs><rect id="n0"/>{levels}</defs><use href="#n9"/>'))
    assert "limit of 64" in refusal(svg("<g>" * 5000 + "</g>" * 5000))
    assert "limit of 64" in refusal(svg('<g id="a"><use href="#a"/></g>'))
    assert "entities" in refusal(svg("&b;", '<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>'))
    assert "damaged" in refusal(b'{"features": [' + b"[" * 100_000)


def test_svg_opens_no_other_file_and_only_its_own_picture_is_kept(tmp_path):
    (other := tmp_path / "other.png").write_bytes(picture())
    assert "entities" in refusal(svg("&a;", f'<!DOCTYPE svg [<!ENTITY a SYSTEM "{other.as_uri()}">]>'))
    assert "not fetched" in refusal(svg(f'<image href="{other}" width="9" height="9"/><script>1</script>'))
    held = f'<image href="data:image/png;base64,{base64.b64encode(picture() + b"tail").decode()}"/>'
    png = fitted(svg(held, '<!DOCTYPE svg [<!ENTITY ns "words">]>')).views[0].view.picture.png
    assert png.startswith(b"\x89PNG") and b"tail" not in png


@pytest.mark.parametrize(
    ("limit", "value", "make", "said"),
    [
        ("FILE_BYTES", 100, svg, "Put it in a zip"),
        ("UNPACKED_BYTES", 100, lambda: zipped(imdf()), "unpacks to"),
        ("POINTS", 20, svg, "20 points"), ("LABELS", 3, dxf, "3 labels"), ("OUTLINES", 3, svg, "3 outlines"),
        ("SHEETS", 1, lambda: zipped(imdf()), "1 files"), ("PIXELS", 999, picture, "999 pixels"),
        ("OVERLAPS", 9, svg, "9 overlaps"),
        ("SECONDS", 0, pdf, "0 seconds"), ("MEMORY_BYTES", 0, pdf, "of memory"),
    ],
)  # fmt: skip
def test_each_limit_is_kept(monkeypatch, limit, value, make, said):
    monkeypatch.setattr(limits, limit, value)
    assert said in refusal(make())


@pytest.mark.parametrize(("format", "mode"), [("JPEG", "CMYK"), ("GIF", "P"), ("TIFF", "1"), ("PNG", "I;16")])
def test_a_picture_is_made_small_and_a_png(format, mode):
    kept = fitted(picture(format, (4000, 100), mode)).views[0].view.picture
    assert kept.png.startswith(b"\x89PNG") and kept[1:] == (0, 0, 2000, 50)


ODD = [
    b"",
    b"0",
    b"-1",
    b"1e308",
    b"1e-300",
    b"1e999",
    b"NaN",
    b"null",
    b"[]",
    b"{}",
    b'""',
    b"99999999999",
    b"x",
]


def mutated(data, rng):
    """Mostly with numbers and words changed, so that the file still parses and the damage gets further."""
    pieces = re.split(rb"(-?[\d.]+|(?<=\")[^\"]{0,30}(?=\"))", data)
    for _ in range(rng.choice((1, 1, 2, 5, 20))):
        index = rng.randrange(len(pieces)) | (rng.random() < 0.9)
        pieces[index % len(pieces)] = rng.choice((*ODD, *rng.choices(pieces[1::2], k=8)))
    return b"".join(pieces)


def small_dxf():
    data = dxf()
    return (
        data[data.index(b"  0\nSECTION\n  2\nENTITIES") : data.index(b"  0\nSECTION\n  2\nOBJECTS")]
        + b"0\nEOF\n"
    )


def varied_svg():
    more = (
        '<g transform="rotate(3) matrix(1 0 0 1 2 3)" style="fill:red"><circle id="c1" r="40"/>'
        '<use href="#c1" x="9"/>'
        '<path id="r108" d="M0 0h90a40 30 0 0 1 0 80q-9 9-40 0c-9 0-9 9-50 0z m9 9h9v9z"/></g>'
        '<polyline class="rooms" fill="none" points="1,1 50,1 50,50 1,50"/></svg>'
    )
    return svg().replace(b"</svg>", more.encode())


@pytest.mark.parametrize("make", [small_dxf, varied_svg, geojson, lambda: imdf()["unit.geojson"]])
def test_a_mutated_drawing_is_read_or_refused(make, rounds=30):
    data, rng, read = make(), random.Random(1), 0
    for _ in range(rounds):
        try:
            drawings = read_drawings([("plan", mutated(data, rng))])
        except InputError:
            continue
        read += 1
        for rooms in ((), listed()):
            json.dumps([(r.x, r.y, r.area) for r in fit(drawings, rooms).rooms], allow_nan=False)
    assert 0 < read < rounds


def test_a_mutated_stored_drawing_is_read_or_refused(rounds=100):
    (stored,), rng, read = json.loads(drawings_to_json(read_drawings([("plan", svg())]))), random.Random(2), 0
    plain = zlib.decompress(base64.b64decode(stored["content"]))
    for _ in range(rounds):
        content = base64.b64encode(zlib.compress(mutated(plain, rng))).decode()
        try:
            drawings = drawings_from_json(json.dumps([stored | {"content": content}]))
        except ValueError:
            continue
        read += 1
        fit(drawings, listed())
    assert 0 < read < rounds


def test_any_label_and_any_ifc_relation_is_read():
    rng, model = random.Random(3), ifc()
    for _ in range(2000):
        text = "".join(rng.choices([*"0019.,-/ \n'\"x²=:_A", "m2", "sf", "_x31_", "٣"], k=rng.randrange(14)))
        assert read_label(text).area >= 0 and len(number_in_id(text)) <= len(text)
    for _ in range(50):
        assert all(part >= 0 and whole >= 0 for part, whole in parents(mutated(model, rng)))
