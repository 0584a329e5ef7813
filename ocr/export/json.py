"""The whole result tree, on one line. `Page.from_dict` reads a page of it back."""

import json
from typing import IO, Any

from ocr.export.document import Export
from ocr.page import FORMAT, Page


def write(export: Export, stream: IO[bytes]) -> None:
    stream.write(b'{"format": %d, "name": %s, "pages": [' % (FORMAT, _encoded(export.name)))
    for number, page in export.pages():
        fields = _page_fields(page) if page else {}
        stream.write((b", " if number > 1 else b"") + _encoded({"number": number, "failed": not page, **fields}))
    stream.write(b"]}\n")


def _page_fields(page: Page) -> dict[str, Any]:
    fields = page.to_dict()
    for block, block_fields in zip(page.blocks, fields["blocks"], strict=True):
        block_fields.update(text=block.text, box=block.box, confidence=block.confidence)
    return {"text": page.text, "confidence": page.confidence, **fields}


def _encoded(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, default=lambda number: number.item()).encode()
