from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name
from PIL import Image
from rapidfuzz.distance import Levenshtein

from ocr.intake import count_pages, decode_image, load_page
from ocr.pipeline import read_page
from tests.ocr.intake import scans
from tests.ocr.intake.scans import VARIANTS, clean, pdf, saved, tiff, zipped


def stored(folder, data, name="scan.DAT"):
    (folder / name).write_bytes(data)
    return folder / name


def letters(grey):
    return "".join(filter(str.isalpha, read_page(grey).text))


@cache
def clean_letters():
    return letters(np.array(clean()))


@pytest.mark.parametrize("variant", VARIANTS)
def test_gives_the_clean_page_and_its_text(variant, tmp_path):
    path = stored(tmp_path, VARIANTS[variant]())
    page = load_page(path, 0)
    assert count_pages(path) == 1
    assert page.picture.mode in ("L", "RGB")
    for pixels in (page.grey, np.asarray(page.picture.convert("L"))):
        assert pixels.shape == (scans.HEIGHT, scans.WIDTH)
        assert (np.abs(pixels.astype(int) - clean()) > 128).mean() < 0.001
    assert len(clean_letters()) > 70
    assert Levenshtein.normalized_distance(letters(page.grey), clean_letters()) <= 0.015


@pytest.mark.parametrize("name", ["صفحة ١.JPG", "ك" * 120 + ".pdf", "no extension"])
def test_the_name_does_not_matter(name, tmp_path):
    assert np.array_equal(load_page(stored(tmp_path, saved(clean(), "PNG"), name), 0).grey, clean())


@pytest.mark.parametrize("size", [scans.POINTS, (595.28, 380.98), (120, 76.8), (14000, 8960)])
def test_a_scanned_pdf_gives_the_scans_own_pixels(size):
    page = decode_image(pdf(size=size))
    assert np.array_equal(page.grey, clean())
    assert page.dpi == pytest.approx(scans.WIDTH * 72 / size[0], rel=0.001)


def test_text_over_a_coarse_background_is_drawn_at_300_dpi():
    background = [(Image.new("L", (60, 80), 250), (0, 0, 432, 576), scans.flate)]
    assert decode_image(pdf(background, (432, 576), b"BT /F 9 Tf 9 9 Td (text) Tj ET")).grey.shape == (2400, 1800)


@pytest.mark.parametrize("has_appearance", [True, False])
def test_what_was_typed_into_a_pdf_form_is_read(has_appearance, tmp_path):
    form = pikepdf.new()
    fonts = {"/Font": {"/H": {"/Type": Name.Font, "/Subtype": Name.Type1, "/BaseFont": Name.Helvetica}}}
    field = form.make_indirect(
        Dictionary(Subtype=Name.Widget, FT=Name.Tx, T="year", V="1958", Rect=[20, 50, 200, 90], DA="/H 18 Tf 0 g")
    )
    if has_appearance:
        drawing = b"BT /H 18 Tf 5 10 Td (1958) Tj ET"
        field.AP = Dictionary(N=form.make_stream(drawing, Subtype=Name.Form, BBox=[0, 0, 180, 40], Resources=fonts))
    form.add_blank_page(page_size=(300, 200)).Annots = [field]
    form.Root.AcroForm = Dictionary(Fields=[field], DR=fonts, NeedAppearances=not has_appearance)
    form.save(tmp_path / "form.pdf")
    page = load_page(tmp_path / "form.pdf", 0)
    assert read_page(page.grey).text == "1958"
    assert np.mean(page.grey < 255) < 0.01  # no tint on the field


def test_a_huge_empty_pdf_page_is_drawn_within_bounds():
    assert decode_image(pdf([], (200_000, 200_000))).grey.size < 21_000_000


def test_colour_is_kept_for_display():
    red = Image.new("RGB", (400, 400), (200, 10, 10))
    for kind in ("PNG", "PDF"):
        assert decode_image(saved(red, kind)).picture.getpixel((9, 9)) == pytest.approx((200, 10, 10), abs=3)


@pytest.mark.parametrize(("tag", "believed"), [(300, 300), (600, 600), (None, 257), (72, 257), (1, 257), (9000, 257)])
def test_a_resolution_is_believed_only_if_it_gives_a_real_sheet(tag, believed):
    data = saved(Image.new("1", (2000, 3000)), "PNG", **({"dpi": (tag, tag)} if tag else {}))
    assert round(decode_image(data).dpi) == believed


def test_tiff_pages_keep_their_own_sizes(tmp_path):
    sizes = [(900, 1200), (500, 400), (1200, 900)]
    path = stored(tmp_path, tiff(*((Image.new("L", size), {}) for size in sizes)))
    assert [load_page(path, index).picture.size for index in range(count_pages(path))] == sizes


def test_a_zip_is_read_in_natural_order_without_clutter(tmp_path):
    def page(width):
        return saved(Image.new("L", (width, 400)), "PNG")

    files = {"b/p10.png": page(410), "b/p2.PNG": page(402), "b/P٣.png": page(403), "a/z": page(401), "b/": b""}
    files |= {"b/p4.tif": tiff(*((Image.new("L", (width, 400)), {}) for width in (404, 405))), "c.pdf": pdf(pages=2)}
    files |= {"__MACOSX/b/._p2.PNG": b"fork", "b/._p10.png": b"fork", ".DS_Store": b"x", "notes.txt": b"hello"}
    path = stored(tmp_path, zipped(files))
    widths = [load_page(path, index).grey.shape[1] for index in range(count_pages(path))]
    assert widths == [401, 402, 403, 404, 405, 410, 1000, 1000]


def test_two_scans_of_one_name_in_a_zip_are_both_pages(tmp_path):
    data = zipped({"one.png": saved(clean(), "PNG"), "two.png": saved(clean(), "PNG")})
    assert count_pages(stored(tmp_path, data.replace(b"two.png", b"one.png"))) == 2


def test_a_file_that_is_replaced_is_counted_again(tmp_path):
    assert [count_pages(stored(tmp_path, pdf(pages=pages))) for pages in (1, 3)] == [1, 3]


def test_threads_can_draw_pdf_pages_at_once(tmp_path):
    path = stored(tmp_path, pdf(pages=4, text=scans.GARBAGE))
    with ThreadPoolExecutor(8) as threads:
        assert all(threads.map(lambda index: np.array_equal(load_page(path, index % 4).grey, clean()), range(40)))
