"""A picture, as a background. What is kept is a PNG of OSA's own making."""

import io
import warnings

from PIL import Image, ImageOps

from osa.files.drawings import limits
from osa.files.drawings.sheet import Origin, Sheet
from osa.files.faults import Unreadable
from osa.model.drawing import Picture

LONGEST_SIDE = 2000
_FORMATS = ("PNG", "JPEG", "GIF", "TIFF", "WEBP", "BMP")
_COLOURS = 64


def read(data: bytes) -> list[Sheet]:
    image = opened(data)
    return [Sheet(Origin.PAGE, picture=Picture(png_of(image), 0, 0, *image.size))]


def opened(data: bytes) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=_FORMATS)
            limits.check(image.width * image.height, limits.PIXELS, "pixels")
            if image.mode.startswith("I"):
                image = image.point(lambda grey: grey / 256).convert("L")  # type: ignore[assignment]
            small = image.convert("RGBA" if image.mode == "P" else "L") if image.mode in "1P" else image
            small.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            return ImageOps.exif_transpose(small).convert("RGBA")
    except Image.DecompressionBombError:
        raise limits.past(limits.PIXELS, "pixels") from None
    except Unreadable:
        raise
    except Exception as error:  # Each of Pillow's decoders has errors of its own.
        raise limits.damaged("picture") from error


def png_of(image: Image.Image) -> bytes:
    """On white, and in few colours, since it is stored with every version of the data."""
    flat = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    buffer = io.BytesIO()
    flat.quantize(_COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(buffer, "PNG")
    return buffer.getvalue()
