import pickle
import subprocess
import sys
import zipfile

import pikepdf
import pytest
from PIL import Image

from ocr.intake import count_pages, errors, limits, load_page
from tests.ocr.intake import scans
from tests.ocr.intake.scans import VARIANTS, clean, pdf, png_claiming, saved, tiff, zipped


def outcomes(folder, data):
    """The file's error code, or each page's."""
    path = folder / "upload"
    path.write_bytes(data)

    def code(action):
        try:
            action()
        except errors.IntakeError as error:
            return error.code
        return "ok"

    whole = code(lambda: count_pages(path))
    return [whole] if whole != "ok" else [code(lambda i=i: load_page(path, i)) for i in range(count_pages(path))]


def patched_zip(offset, value, files):
    """With a field of every directory entry replaced."""
    head, *entries = zipped(files).split(b"PK\x01\x02")
    return b"PK\x01\x02".join([head, *(e[: offset - 4] + value + e[offset - 4 + len(value) :] for e in entries)])


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: b"", "empty_file"),
        (lambda: b"<svg/>", "unsupported_file"),
        (lambda: zipped({"[Content_Types].xml": "", "media/1.png": saved(clean(), "PNG")}), "unsupported_file"),
        (lambda: zipped({"notes.txt": "hello"}), "no_pages"),
        (lambda: pdf(pages=0), "no_pages"),
        (lambda: pdf(encryption=pikepdf.Encryption(owner="a", user="b", R=4)), "password_needed"),
        (lambda: patched_zip(8, b"\x01\x00", {"1.png": "x"}), "password_needed"),
        (lambda: zipped({"1.png": "x"}, zipfile.ZIP_BZIP2), "unsupported_compression"),
        (lambda: b"%PDF-1.7\nnonsense\n%%EOF", "damaged_file"),
        (lambda: (png := saved(clean(), "PNG"))[:60] + bytes(900) + png[960:], "damaged_file"),
    ],
)
def test_a_bad_file_names_its_cause(make, code, tmp_path):
    assert outcomes(tmp_path, make()) == [code]


@pytest.mark.parametrize(
    "variant",
    [
        "JPEG, CMYK",
        "PNG, 1-bit",
        "GIF",
        "HEIC",
        "AVIF",
        "JPEG 2000",
        "WebP, turned",
        "BMP",
        "TIFF, LZW",
        "TIFF, fax",
        "PDF, strips",
        "ZIP",
    ],
)
def test_a_cut_off_file_says_so(variant, tmp_path):
    data = VARIANTS[variant]()
    assert outcomes(tmp_path, data[: len(data) * 2 // 3]) == ["cut_off_file"]


def test_a_missing_file_a_folder_and_a_missing_page_are_errors(tmp_path):
    for path in (tmp_path / "absent.png", tmp_path):
        with pytest.raises(errors.UnreadableFile):
            count_pages(path)
    (tmp_path / "a").write_bytes(pdf())
    for index in (-1, 1):
        with pytest.raises(errors.NoSuchPage):
            load_page(tmp_path / "a", index)


def test_a_bad_scan_in_a_zip_fails_alone(tmp_path):
    good = saved(clean(), "PNG")
    files = {"1.png": good, "2.png": good[:500], "3.jpg": b"text", "4.pdf": pdf()[:900], "5.png": good}
    assert outcomes(tmp_path, zipped(files)) == ["ok", "cut_off_file", "unsupported_file", "cut_off_file", "ok"]


@pytest.mark.parametrize("compression", ["raw", "tiff_lzw"])
def test_a_cut_off_tiff_keeps_its_whole_pages_and_says_that_more_is_missing(compression, tmp_path):
    data = tiff(*[(clean(), {"compression": compression})] * 4)
    found = outcomes(tmp_path, data[: len(data) * 5 // 8])
    assert found[:2] == ["ok", "ok"]
    assert set(found[2:]) == {"cut_off_file"}


def test_a_pdf_image_that_cannot_be_decoded_is_not_taken_for_a_blank_page(tmp_path):
    broken = [(clean(), (0, 0, *scans.POINTS), lambda _: (b"nonsense", {"Filter": pikepdf.Name.DCTDecode}))]
    assert outcomes(tmp_path, pdf(broken)) == ["damaged_file"]
    assert outcomes(tmp_path, pdf([(Image.new("L", (99, 99), 255), (0, 0, *scans.POINTS), scans.flate)])) == ["ok"]


def test_ordinary_large_files_are_within_the_limits(tmp_path):
    (tmp_path / "a3").write_bytes(png_claiming(7016, 9921))
    (tmp_path / "book").write_bytes(pdf([], pages=1000))
    assert [count_pages(tmp_path / name) for name in ("a3", "book")] == [1, 1000]


_CAPPED = """
import resource, sys
from ocr.intake import errors, load_page, pdf
resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
for path in sys.argv[1:]:
    try:
        load_page(path, 0)
    except errors.IntakeError as error:
        print(error.code)
"""


def test_files_past_the_limits_are_refused_under_a_cap_on_memory_and_time(tmp_path, monkeypatch):
    dot = saved(Image.new("1", (1, 1)), "PNG")
    vast = pdf().replace(b"/Height 640", b"/Height 99999").replace(b"/Width 1000", b"/Width 99999")
    cases = [
        (png_claiming(13_000, 13_000), "image_too_large"),
        (png_claiming(90_000, 90_000), "image_too_large"),
        (png_claiming(40_000, 10), "image_too_large"),
        (vast, "image_too_large"),
        (zipped({f"{n}.png": dot for n in range(limits.MAX_PAGES + 1)}, zipfile.ZIP_STORED), "too_many_pages"),
        (zipped({f"{n}": "" for n in range(limits.MAX_ARCHIVE_ENTRIES + 1)}, zipfile.ZIP_STORED), "too_many_entries"),
        (patched_zip(24, b"\0\0\0\xf0", {f"{n}.png": dot for n in range(9)}), "archive_too_large"),
        (patched_zip(24, b"\0\0\0\x40", {"1.png": dot}), "file_too_large"),
        (dot, "file_too_large"),
    ]
    paths = [tmp_path / str(index) for index in range(len(cases))]
    for path, (data, _) in zip(paths, cases, strict=True):
        path.write_bytes(data)
    with paths[-1].open("ab") as sparse:
        sparse.truncate(limits.MAX_FILE_BYTES + 1)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    result = subprocess.run([sys.executable, "-c", _CAPPED, *paths], capture_output=True, text=True, check=True)
    assert result.stdout.split() == [code for _, code in cases]


def test_an_error_keeps_its_details_between_processes():
    error = pickle.loads(pickle.dumps(errors.TooManyPages(limit=5000)))
    assert "5,000" in str(error)
    assert error.details == {"limit": 5000}
