"""Plain data as short text: packed, to be read back, or as a fingerprint, to be known again."""

import base64
import hashlib
import json
import zlib
from typing import Any

from osa.files.formats.limits import UNPACKED_BYTES

DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
"""What reading stored data can raise, when it is not as it was written."""


def packed(plain: object) -> str:
    written = json.dumps(plain, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(zlib.compress(written.encode())).decode()


def unpacked(content: str) -> Any:
    """Raises `ValueError` for anything that `packed` did not make: it may come from an uploaded workbook."""
    try:
        return json.loads(zlib.decompressobj().decompress(base64.b64decode(content), UNPACKED_BYTES))
    except (zlib.error, RecursionError) as error:
        raise ValueError("The packed data is damaged.") from error


def fingerprint(plain: object) -> str:
    """These are stored, so the way to make them can never change."""
    return hashlib.blake2b(json.dumps(plain).encode(), digest_size=6).hexdigest()
