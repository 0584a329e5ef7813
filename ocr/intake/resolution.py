"""How far to believe a resolution tag."""

_A4_INCHES = 11.69
_SCREEN_DPI = 72.0


def believable_dpi(tagged: float, size: tuple[int, int]) -> float:
    """The tag if it makes the image the size of some real sheet, and otherwise what makes it as long as A4."""
    longest = max(size)
    # Cameras and editors write 72 or 96 whatever the picture, so those count only for a small sheet.
    most_inches = 17 if tagged < 100 else 48
    if tagged >= 50 and 2 <= longest / tagged <= most_inches:
        return round(tagged, 1)
    return max(_SCREEN_DPI, longest / _A4_INCHES)


def is_fax(across: float, down: float) -> bool:
    return 199 < max(across, down) < 205 and 95 < min(across, down) < 101


def square_size(size: tuple[int, int], dpi: tuple[float, float]) -> tuple[int, int]:
    """The size at which pixels are square. A fax has twice as many across as down."""
    (width, height), (across, down) = size, dpi
    if min(dpi) < 50 or not 1.1 < max(dpi) / min(dpi) < 4.5:
        return size
    stretched = round(width * max(dpi) / across), round(height * max(dpi) / down)
    # A tag that turns a sheet into a ribbon is false.
    was_a_sheet = max(size) / min(size) < 2
    return size if was_a_sheet and max(stretched) / min(stretched) > 2.4 else stretched
