import json

from ocr.page import Block, Box, Glyph, Line, Page, Word


def line(text, confidence, box):
    glyph = Glyph(text=text[0], box=box, confidence=confidence, position="initial", alternatives=("ن",))
    word = Word(text=text, box=box, quad=box.corners, confidence=confidence, alternatives=("x",), glyphs=(glyph,))
    return Line(text=text, box=box, quad=box.corners, confidence=confidence, words=(word,), writing="hand")


PAGE = Page(
    width=100,
    height=90,
    turn=90,
    models=("hand-1",),
    blocks=(
        Block(lines=(line("باب", 1.0, Box(40, 0, 90, 10)), line("ب", 0.2, Box(10, 20, 50, 30))), kind="heading"),
        Block(lines=(line("بيت", 0.5, Box(0, 50, 90, 60)),)),
    ),
)


def test_a_page_survives_json():
    assert Page.from_dict(json.loads(json.dumps(PAGE.to_dict()))) == PAGE


def test_blocks_are_parted_by_an_empty_line():
    assert PAGE.text == "باب\nب\n\nبيت"


def test_a_block_spans_its_lines_and_weighs_them_by_length():
    assert PAGE.blocks[0].box == Box(10, 0, 90, 30)
    assert PAGE.blocks[0].confidence == 0.8
