"""Image files as grey pages. Their size is known, and checked, before they are decoded."""

import io
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tablegen.errors import TablegenError
from tablegen.messages import say

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 80_000_000  # an A3 sheet at 600 dots an inch has 70 million
LONGEST_SIDE = 4_200  # pixels at which a page is read: enough for digits of 20 on a crowded one

Grey = NDArray[np.uint8]

_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "WEBP")
_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0", b"GIF8")
_TOO_LARGE = say(
    "more than the limit of {limit:,} pixels; save it at a lower resolution", limit=MAX_PIXELS
)


def is_picture(data: bytes) -> bool:
    if data[4:12] in (b"ftypheic", b"ftypheix", b"ftypmif1"):
        raise TablegenError(say("it is a HEIC photograph; save it as JPEG or PNG first"))
    return data.startswith(_STARTS) or (data.startswith(b"RIFF") and data[8:12] == b"WEBP")


def check_size(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise TablegenError(
            say(
                "its picture has {width:,} by {height:,} pixels, {too_many}",
                width=width,
                height=height,
                too_many=_TOO_LARGE,
            )
        )


class Pictures:
    """The pages of an image file. Only a TIFF has several: a phone's second image is a preview."""

    def __init__(self, data: bytes) -> None:
        from PIL import Image, UnidentifiedImageError

        with warnings.catch_warnings(action="ignore"):  # Pillow's own limit is above ours
            try:
                self._image = Image.open(io.BytesIO(data), formats=_FORMATS)
            except Image.DecompressionBombError:
                raise TablegenError(
                    say("its picture has {too_many}", too_many=_TOO_LARGE)
                ) from None
            except UnidentifiedImageError:
                raise TablegenError(say("it is a damaged picture, or one cut short")) from None
        check_size(*self._image.size)
        self.count = getattr(self._image, "n_frames", 1) if self._image.format == "TIFF" else 1

    def pages(self, numbers: list[int]) -> Iterator[tuple[int, Grey]]:
        from PIL import ImageOps

        for number in numbers:
            self._image.seek(number - 1)
            check_size(*self._image.size)
            yield number, _grey(_with_square_pixels(ImageOps.exif_transpose(self._image)))


def _with_square_pixels(image: "Image") -> "Image":
    """A fax has half as many lines to the inch as dots."""
    across, down = map(float, image.info.get("dpi", (1, 1)))
    if not (across > 0 and down > 0 and 1.2 < across / down < 2.5):
        return image
    return image.resize((image.width, round(image.height * across / down)))


def _grey(image: "Image") -> Grey:
    from PIL import Image

    if image.mode.startswith(("I", "F")):  # Pillow would clip 16 bits to 8, not scale them
        levels = np.asarray(image, dtype=np.float32)
        return np.asarray(levels * (255 / max(float(levels.max()), 1e-9)), dtype=np.uint8)
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return np.asarray(image.convert("L"))
