"""The pictures that a scan keeps. Each holds its own checksum, so damage shows without decoding it."""

import io
import re
import zlib
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

PICTURE_NAME = re.compile(r"[\w+-]{1,100}\.jpg", re.ASCII)
_UNSUMMED, _SUMMED = b"crc32 --------", re.compile(rb"crc32 [0-9a-f]{8}")


def keep_picture(picture: "Image", path: Path) -> None:
    """Save it whole or not at all, whatever a kill or a full disk does."""
    # Pillow does not notice that a file took only some of what it wrote.
    picture.save(file := io.BytesIO(), "JPEG", quality=70, comment=_UNSUMMED)
    unfinished = path.with_name(f".{path.name}.unfinished")
    try:
        unfinished.write_bytes(_summed(file.getvalue()))
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


def is_as_kept(content: bytes) -> bool:
    return bool(_SUMMED.search(content)) and _summed(_SUMMED.sub(_UNSUMMED, content, 1)) == content


def _summed(content: bytes) -> bytes:
    return content.replace(_UNSUMMED, b"crc32 %08x" % zlib.crc32(content), 1)
