"""A picture, as a background. What is kept is a PNG of OSA's own making."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PIL import ExifTags, Image, ImageOps
from PIL.TiffImagePlugin import TiffImageFile

from osa.files.drawings import limits
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture

LONGEST_SIDE = 2000
_FORMATS = ("PNG", "JPEG", "GIF", "TIFF", "WEBP", "BMP")
_COLOURS = 64
_PREVIEW_OR_MASK = 0b101


def read(data: bytes) -> list[Sheet]:
    pictures = [Picture(png_of(page), 0, 0, *page.size) for page in pages(data)]
    notes = (f"Each of its {len(pictures)} pages is taken for a floor.",) if len(pictures) > 1 else ()
    return [Sheet(Origin.PAGE, picture=picture, notes=notes) for picture in pictures]


def pages(data: bytes) -> Iterator[Image.Image]:
    """Only a TIFF has several. The frames of other formats are animation or previews."""
    with _decoding():
        image = Image.open(io.BytesIO(data), formats=_FORMATS)
        count = image.n_frames if isinstance(image, TiffImageFile) else 1
    limits.check(count, limits.SHEETS, "pages")
    for index in range(count):
        with _decoding():
            image.seek(index)
            if index and image.getexif().get(ExifTags.Base.NewSubfileType, 0) & _PREVIEW_OR_MASK:
                continue
            limits.check(image.width * image.height, limits.PIXELS, "pixels")
            page = _in_eight_bits(ImageOps.exif_transpose(image))
            page.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
        yield page.convert("RGBA")


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Deep greys seldom use their whole range, so the lightest is taken for white."""
    if image.mode.startswith(("I", "F")):
        greys = np.nan_to_num(np.array(image, np.float32), copy=False).clip(0)
        greys *= 255 / (greys.max() or 1)
        return Image.fromarray(greys.round().astype(np.uint8))
    if image.mode in ("L", "RGB", "RGBA"):
        return image
    return image.convert("L" if image.mode == "1" else "RGBA")


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError:
        raise limits.past(limits.PIXELS, "pixels") from None
    except Unreadable:
        raise
    except Exception as error:  # Each of Pillow's decoders has errors of its own.
        raise Unreadable(
            "This picture is damaged or cut short, or is of a rare kind that OSA cannot read. Save it as PNG."
        ) from error


def png_of(image: Image.Image) -> bytes:
    """On white, and in few colours, since it is stored with every version of the data."""
    flat = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    buffer = io.BytesIO()
    flat.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(buffer, "PNG")
    return buffer.getvalue()
