"""One page, decoded."""

from collections.abc import Callable
from functools import cached_property

from PIL.Image import Image

from ocr.arrays import Grey


class PageImage:
    """`grey` is for reading and `picture` for showing. Both are upright, with square pixels, and of one size."""

    def __init__(self, grey: Grey, dpi: float, make_picture: Callable[[], Image]) -> None:
        self.grey = grey
        self.dpi = dpi
        self._make_picture = make_picture

    @cached_property
    def picture(self) -> Image:
        """In mode L or RGB. It is decoded on first use, so the file must still be there."""
        return self._make_picture()
