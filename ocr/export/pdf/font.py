"""A font with one glyph for every character, of one width. It is never painted; it only says what the text is."""

import struct
from collections.abc import Iterable

import pikepdf
from pikepdf import Dictionary, Name

WIDTH, ASCENT, DESCENT = 500, 800, -400  # in thousandths of an em


class InvisibleFont:
    def __init__(self) -> None:
        self._codes: dict[str, int] = {}

    def encode(self, text: Iterable[str]) -> str:
        """A string operand with one code for each character, or each item, of the text."""
        return "<{}>".format("".join(f"{self._codes.setdefault(c, len(self._codes) + 1):04x}" for c in text))

    def add_to(self, pdf: pikepdf.Pdf) -> pikepdf.Object:
        """To be called once all the text has been encoded."""
        name, program = Name("/WarraqInvisible"), _program()
        descriptor = Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=5,
            FontBBox=[0, DESCENT, WIDTH, ASCENT],
            ItalicAngle=0,
            Ascent=ASCENT,
            Descent=DESCENT,
            CapHeight=ASCENT,
            StemV=80,
            FontFile2=pdf.make_stream(program, Length1=len(program)),
        )
        glyphs = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
            FontDescriptor=pdf.make_indirect(descriptor),
            DW=WIDTH,
            CIDToGIDMap=pdf.make_stream(b"\0\1" * (len(self._codes) + 1)),
        )
        font = Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(glyphs)],
            ToUnicode=pdf.make_stream(unicode_map(((code, text) for text, code in self._codes.items()), digits=4)),
        )
        return pdf.make_indirect(font)


def unicode_map(meanings: Iterable[tuple[int, str]], digits: int) -> bytes:
    """A ToUnicode CMap, for codes of so many hexadecimal digits."""
    entries = [f"<{code:0{digits}x}> <{text.encode('utf-16-be').hex()}>\n" for code, text in meanings]
    groups = (entries[start : start + 100] for start in range(0, len(entries), 100))  # the format's limit
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange <{'0' * digits}> <{'f' * digits}> endcodespacerange\n"
        + "".join(f"{len(group)} beginbfchar\n{''.join(group)}endbfchar\n" for group in groups)
        + "endcmap CMapName currentdict /CMap defineresource pop end end\n"
    ).encode()


def _program() -> bytes:
    """TrueType. The glyph is a rectangle, as PDFium takes a selection's extent from outlines."""
    bounds = 0, DESCENT, WIDTH, ASCENT
    steps = 0, 0, WIDTH, 0, DESCENT, ASCENT - DESCENT, 0, DESCENT - ASCENT  # four in x, then four in y
    rectangle = struct.pack(">5h2H4B8h2x", 1, *bounds, 3, 0, 1, 1, 1, 1, *steps)
    tables = {
        b"cmap": struct.pack(">4HI6H", 0, 1, 1, 0, 12, 6, 12, 0, 32, 1, 1),
        b"glyf": rectangle,
        b"head": struct.pack(">4I2H16x4h5h", 1 << 16, 1 << 16, 0, 0x5F0F3CF5, 3, 1000, *bounds, 0, 8, 2, 0, 0),
        b"hhea": struct.pack(">I9h12xH", 1 << 16, ASCENT, DESCENT, 0, WIDTH, 0, 0, WIDTH, 1, 0, 2),
        b"hmtx": struct.pack(">4h", WIDTH, 0, WIDTH, 0),
        b"loca": struct.pack(">3H", 0, 0, len(rectangle) // 2),
        b"maxp": struct.pack(">I6H16x", 1 << 16, 2, 4, 1, 0, 0, 1),
        b"name": struct.pack(">3H", 0, 0, 6),
        b"post": struct.pack(">I28x", 3 << 16),
    }
    directory, body = struct.pack(">I4H", 1 << 16, len(tables), 128, 3, 16 * len(tables) - 128), b""
    for tag, table in tables.items():
        padded = table + bytes(-len(table) % 4)
        checksum = sum(word for (word,) in struct.iter_unpack(">I", padded)) % 2**32
        directory += struct.pack(">4s3I", tag, checksum, 12 + 16 * len(tables) + len(body), len(table))
        body += padded
    return directory + body
