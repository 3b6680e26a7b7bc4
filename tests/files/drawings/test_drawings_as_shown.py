"""A drawing is read as its format's specification shows it. Floor 1 is always shown, and floor 2 never."""

import io

import numpy as np
import pytest
from drawing_makers import (
    areas,
    boxes,
    cad,
    draw_floor,
    dxf,
    fitted,
    found,
    label,
    listed,
    outline,
    pdf_floor,
    pdf_of,
    pdf_stream,
    pdf_text,
    points,
    read_in_this_process,
    saved,
    square,
    svg,
)  # fmt: skip
from ezdxf.xclip import XClip
from PIL import Image

from osa.files.drawings import read_drawings
from osa.model import Room

AREAS = pytest.approx(areas(), rel=0.002)


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    read_in_this_process(monkeypatch)


def sheets(data):
    return read_drawings([("plan", data)])[0].sheets


@pytest.mark.parametrize("hide", ["off", "freeze"])
def test_a_hidden_layer_is_named_and_not_read(hide):
    document = cad()
    draw_floor(document.modelspace())
    draw_floor(document.modelspace(), "2", shift=20, layers=("OLD ROOMS", "OLD ROOMS"))
    getattr(document.layers.add("Old rooms"), hide)()
    assert found(saved(document)) == AREAS
    assert "off or frozen are not read: 'OLD ROOMS'" in fitted(saved(document)).notes[0]


@pytest.mark.parametrize(
    ("hide", "layers", "is_read"),
    [("freeze", ("P1", "T1"), False), ("off", ("0", "0"), False), ("off", ("P1", "T1"), True)],
)
def test_a_block_on_a_hidden_layer(hide, layers, is_read):
    document = cad()
    draw_floor(document.modelspace())
    draw_floor(document.blocks.new("WING"), "2", layers=layers)
    document.modelspace().add_blockref("WING", (20, 0), {"layer": "X"})
    getattr(document.layers.add("X"), hide)()
    assert ("201" in found(saved(document))) == is_read


def test_invisible_things_and_attributes_are_not_read():
    document = cad()
    space = document.modelspace()
    draw_floor(space, "2", shift=20)
    for entity in space:
        entity.dxf.invisible = 1
    draw_floor(space)
    document.blocks.new("STAMP")
    for number, _, middle in boxes("9"):
        space.add_blockref("STAMP", middle).add_attrib("NO", number, middle, {"height": 0.4, "flags": 1})
    assert found(saved(document)) == AREAS


@pytest.mark.parametrize(("state", "floors"), [("on", "1"), ("off", "12"), ("inverted", "2")])
def test_a_clipped_block(state, floors):
    document = cad()
    block = document.blocks.new("SITE", base_point=(3, 3))
    draw_floor(block)
    draw_floor(block, "2", shift=20)
    clip = XClip(document.modelspace().add_blockref("SITE", (100, 50), {"rotation": 30}))
    clip.set_block_clipping_path([(-1, -1), (14.6, 13)])
    if state == "off":
        clip.disable_clipping()
    if state == "inverted":
        clip.invert_clipping_path(ignore_acad_compatibility=True)
    assert found(saved(document)) == {id: area for floor in floors for id, area in areas(floor).items()}


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("mtext", r"Office\~{}"), ("mtext", r"{{\fArial|b1;\H1.5x;\L{}\l}}\POffice"), ("mtext", "Office^J{}"),
        ("mtext", r"\pxqc;Office\U+00A0{}"), ("text", "%%u{}%%u Office"), ("text", "%%079ffice {}"),
        ("attribute", r"Office\P{}"), ("embedded", r"Office\P{}"),
    ],
)  # fmt: skip
def test_codes_in_text(kind, text):
    document = cad()
    document.dxfversion = "AC1032"  # The first with paragraphs in attributes.
    space = document.modelspace()
    document.blocks.new("STAMP")
    for number, corners, middle in boxes():
        outline(space, corners)
        words, stamp = text.format(number), space.add_blockref("STAMP", middle)
        if kind == "mtext":
            label(space, words, middle)
        elif kind == "text":
            space.add_text(words, height=0.1).set_placement(middle)
        elif kind == "attribute":
            stamp.add_attrib("ROOM", words, middle, {"height": 0.1})
        else:
            paragraph = space.add_mtext(words, {"char_height": 0.1, "insert": middle})
            stamp.add_attrib("ROOM", "").embed_mtext(paragraph)
            space.purge()
    spaces = fitted(saved(document)).views[0].view.spaces
    assert {(space.number, space.name) for space in spaces} == {(id, "Office") for id in areas()}


@pytest.mark.parametrize("kind", ["text", "backward", "mtext"])
def test_mirrored_text_runs_the_other_way(kind):
    document = cad()
    space, mirrored = document.modelspace(), {"extrusion": (0, 0, -1)}
    for number, corners, (_, y) in boxes():
        space.add_lwpolyline([(-x, y) for x, y in corners], close=True, dxfattribs=mirrored)
        words, x = f"{number} Office", corners[1][0] - 0.1
        if kind == "text":
            space.add_text(words, height=0.2, dxfattribs=mirrored).set_placement((-x, y))
        elif kind == "backward":
            space.add_text(words, height=0.2, dxfattribs={"text_generation_flag": 2}).set_placement((x, y))
        else:
            space.add_mtext(words, mirrored | {"insert": (x, y), "char_height": 0.2})
    assert found(saved(document)) == AREAS


@pytest.mark.parametrize("flags", [0, 8])
def test_the_island_around_a_label_is_part_of_its_room(flags):
    document = cad()
    for number, corners, (x, y) in boxes():
        paths = document.modelspace().add_hatch().paths
        paths.add_polyline_path(corners)
        paths.add_polyline_path(square(x - 0.4, y - 0.4, 0.8), flags=flags)
        label(document.modelspace(), number, (x, y))
    assert found(saved(document)) == AREAS


def test_padding_after_the_end_is_no_damage():
    assert found(dxf() + b"\0" * 4096) == AREAS


def test_a_unit_that_makes_every_room_a_hall_is_doubted():
    document = cad(1)
    for index in range(6):
        outline(document.modelspace(), square(400 * index, 0, 400))
        label(document.modelspace(), f"10{index}", (400 * index + 200, 200), height=20)
    assert "103 m². In centimetres that would be 16 m²" in fitted(saved(document), [Room("101", 0)]).notes[-1]
    assert len(fitted(dxf(5, scale=100), listed()).notes) == 1


def svg_floor(floor="1", shift=0, scale=10):
    """Within 0 to 150 across, and -120 to 0 down."""
    return "".join(
        f'<polygon points="{points(corners)}"/><text x="{x}" y="{-y}" font-size="{scale / 4}">{number}</text>'
        for number, corners, (x, y) in boxes(floor, scale, shift)
    )


def places(data):
    return {s.number: (*s.at, s.size) for view in fitted(data).views for s in view.view.spaces}


@pytest.mark.parametrize(
    "hidden",
    [
        '<g style="display:none">{}</g>', '<g display="none"><g display="inline">{}</g></g>',
        '<g visibility="hidden">{}</g>', '<g opacity="0">{}</g>', "<defs>{}</defs>", "<symbol>{}</symbol>",
        '<style>/* old */ .a {{display: none !important}}</style><g class="a" style="display:block">{}</g>',
        '<style>#b {{display:none}} .a {{display:inline}}</style><g id="b" class="a">{}</g>',
        '<style>svg > g.a .b {{visibility:hidden}}</style><g class="a"><g><g class="b">{}</g></g></g>',
        '<clipPath id="c"><rect width="9" height="9"/></clipPath><g clip-path="url(#c)">{}</g>',
        '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".01" height="1"/></clipPath>'
        "<g style=\"clip-path:url('#c')\">{}</g>",
        '<svg width="100" height="100">{}</svg>', "<switch><g/><g>{}</g></switch>",
    ],
)  # fmt: skip
def test_what_an_svg_hides_is_not_read(hidden):
    assert places(svg(svg_floor() + hidden.format(svg_floor("2", 20)))) == places(svg(svg_floor()))


@pytest.mark.parametrize(
    ("shown", "scale"),
    [
        ('<g visibility="hidden"><g visibility="visible">{}</g></g>', 10),
        ('<style>@media print {{.a {{display:none}}}} .b .a {{display:none}}</style><g class="a">{}</g>', 10),
        ('<rect width="100%" height="100%"/><svg x="0%">{}</svg>', 10),
        ('<g display="none"><g id="a">{}</g></g><use href="#a"/>', 10),
        ('<g transform="translate(-7 -9)"><svg x="7" y="9" overflow="visible">{}</svg></g>', 10),
        ('<svg y="-120" width="150" height="120" viewBox="0 -240 300 240">{}</svg>', 20),
        ('<svg x="-50" y="-90pt" width="250" height="120" viewBox="0 -240 300 240">{}</svg>', 20),
        ('<svg y="-200" width="150" height="200" viewBox="0 -24 30 24" '
         'preserveAspectRatio="xMinYMax">{}</svg>', 2),
        ('<symbol id="a" viewBox="0 -24 30 24">{}</symbol>'
         '<use href="#a" y="-120" width="150" height="120"/>', 2),
        ('<clipPath id="c"><rect y="-120" width="150" height="120"/></clipPath>'
         '<g clip-path="url(#c)">{}</g>', 10),
    ],
)  # fmt: skip
def test_what_an_svg_shows_is_in_its_place(shown, scale):
    expected = {id: pytest.approx(place) for id, place in places(svg(svg_floor())).items()}
    assert places(svg(shown.format(svg_floor(scale=scale)))) == expected


def test_a_viewport_or_a_clip_that_makes_no_sense_costs_only_what_is_in_it():
    odd = (
        '<svg viewBox="0 0 1e999 1" width="1" height="1"/><polyline clip-path="url(#c)"/>'
        '<clipPath id="c" clipPathUnits="objectBoundingBox"/><path clip-path="url(#c)" d="M1e999 0L1 1"/>'
    )
    assert places(svg(odd + svg_floor())).keys() == areas().keys()


def test_what_lies_beside_an_svg_page_is_not_read_and_any_encoding_is():
    page = f'<svg viewBox="0 -120 160 120"><title>平面図</title>{svg_floor()}{svg_floor("2", 20)}</svg>'
    data = f'<?xml version="1.0" encoding="Shift_JIS"?>{page}'.encode("shift_jis")
    assert places(data).keys() == areas().keys()


FIRST, SECOND = pdf_text("1:100") + " " + pdf_floor(), pdf_floor("2", 20)
LAYERS = ("<</Type/OCG/Name(Plan)>>", "<</Type/OCG/Name(Plan)>>")


@pytest.mark.parametrize(
    ("setting", "condition"),
    [
        ("/OFF[6 0 R]", "6 0 R"), ("/BaseState/OFF/ON[5 0 R]", "6 0 R"),
        ("/OFF[6 0 R]", "/OCGs[5 0 R 6 0 R]/P/AllOn"), ("", "/OCGs 5 0 R/P/AllOff"),
        ("/OFF[6 0 R]", "/VE[/Or 6 0 R[/Not 5 0 R]]"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("hidden", [f"/OC /B BDC {SECOND} EMC", "/X Do"], ids=["marked", "group"])
def test_a_pdf_layer_that_is_off_is_not_read(setting, condition, hidden):
    link = condition if condition == "6 0 R" else "7 0 R"
    form = pdf_stream(SECOND, f"/Type/XObject/Subtype/Form/BBox[0 0 1200 400]/OC {link}")
    data = pdf_of(
        f"{hidden} /OC /A BDC {FIRST} EMC",
        catalog=f"/OCProperties<</OCGs[5 0 R 6 0 R]/D<<{setting}>>>>",
        resources=f"/Properties<</A 5 0 R/B {link}>>/XObject<</X 8 0 R>>",
        more=(*LAYERS, f"<</Type/OCMD{condition if link == '7 0 R' else ''}>>", form),
    )
    assert found(data) == AREAS


@pytest.mark.parametrize(
    ("content", "page"),
    [
        (f"q 0 0 450 400 re W n {FIRST} {SECOND} Q", ""),
        (f"{FIRST} q 0 0 450 400 re W n /X Do Q", ""),
        (f"{FIRST} /Cut Do", ""),
        (f"{FIRST} {SECOND}", "/CropBox[0 0 450 400]"),
        (f"{FIRST} 3 Tr {SECOND}", ""),
    ],
    ids=["clip", "clipped group", "box of a group", "crop box", "unpainted text"],
)
def test_what_a_pdf_does_not_show_is_not_read(content, page):
    forms = [pdf_stream(SECOND, f"/Subtype/Form/BBox[0 0 {width} 400]") for width in (1200, 450)]
    data = pdf_of(content, f"/MediaBox[0 0 1200 400]{page}", "", "/XObject<</X 5 0 R/Cut 6 0 R>>", forms)
    assert found(data) == AREAS


def test_unpainted_text_over_a_scan_is_read():
    scan = "q 1200 0 0 400 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID z EI Q"
    assert found(pdf_of(f"{scan} {pdf_text('1:100')} 3 Tr {pdf_floor()}")) == AREAS


A3 = "/MediaBox[0 0 1191 842]"


@pytest.mark.parametrize(
    ("words", "page", "ratio", "note"),
    [
        ("1:50 @ A1", A3, 100, "It says 1:50 on A1, but the page is A3, so it is read at 1:100."),
        ("Scale 1:50, original size: A1", A3, 100, "on A1"),
        ("1:50 at A1, 1:100 at A3", A3, 100, ""),
        ("1:100 \\(A3\\)", A3, 100, ""),
        ("1:100 Block A1", A3, 100, ""),
        ('1/4" = 1\\251-0" on 22x34', "/MediaBox[0 0 1224 792]", 96, "ANSI B"),
        ("1:25", f"{A3}/UserUnit 4", 100, ""),
        ("1:50 @ A1", f"{A3}/UserUnit 2", 100, ""),
    ],
)
def test_a_stated_scale_holds_for_its_paper(words, page, ratio, note):
    data = pdf_of(f"{pdf_text(words)} {pdf_floor(scale=72 / 0.0254 / ratio)}", page)
    assert found(data) == AREAS
    notes = sheets(data)[0].notes
    assert note in notes[0] if note else not notes


def tiff(first, *others):
    first.save(stream := io.BytesIO(), "TIFF", save_all=True, append_images=others)
    return stream.getvalue()


@pytest.mark.parametrize(("kind", "white"), [(">u2", 65535), ("<u2", 4095), ("<i4", 255), ("<f4", 1)])
def test_deep_greys_keep_black_and_white(kind, white):
    (sheet,) = sheets(tiff(Image.fromarray(np.array([[0, white]], kind))))
    shown = Image.open(io.BytesIO(sheet.picture.png)).convert("L")
    assert np.array(shown).tolist() == [[0, 255]]


def test_each_page_of_a_tiff_is_a_floor():
    data = tiff(Image.new("1", (2400, 20)), Image.new("RGB", (30, 20)), Image.new("P", (40, 20)))
    result = fitted(data)
    assert [view.view.picture.right for view in result.views] == [2000, 30, 40]
    assert "3 pages" in result.notes[0]
