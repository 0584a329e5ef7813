"""Text files in the encodings that editors and spreadsheets save."""

import codecs
import re

from ocr.training.imports.errors import UnknownEncoding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Read as Windows-1256, the Arabic of ISO 8859-6, DOS and old Macs turns into French letters and rare signs.
_FOREIGN = "[×àâçèéêëîï¢£¤¥¦§¨©ª¬®¯ںگژڑڈٹ]"
_MISREAD = re.compile(f"[ء-ي]{_FOREIGN}|{_FOREIGN}[ء-ي]|(?<![^,;\t\n]){_FOREIGN}(?![^,;\t\r\n])")


def decode_text(data: bytes, name: str) -> str:
    """With line ends as LF, and without byte-order marks."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        raise UnknownEncoding(file=name, line=data.count(b"\n", 0, error.start) + 1) from error
    if encoding == "cp1256" and re.search("[ء-ي]", text) and (misread := _MISREAD.search(text)):
        raise UnknownEncoding(file=name, line=text.count("\n", 0, misread.start()) + 1)
    return re.sub("\r+\n|\r", "\n", text).replace("\ufeff", "").rstrip("\0\x1a")


def _unmarked(data: bytes) -> str:
    # In UTF-16 the high byte of Latin is 0 and that of Arabic 6, and neither occurs in other text.
    head = data[:4096].rstrip(b"\0")
    even, odd = (half.count(0) + half.count(6) for half in (head[::2], head[1::2]))
    if 4 * max(even, odd) > len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    loose = data.decode(errors="replace")
    faults = loose.count("\ufffd")
    # A few bad bytes among good UTF-8 are damage, not another code page.
    return "utf-8" if 2 * faults <= len(loose) - len(loose.encode("ascii", "ignore")) else "cp1256"
