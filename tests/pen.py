"""Letters as pen strokes, in hundredths of the pad's height, and real pointer events that draw them."""

BEH = [[(82, 38), (85, 52), (78, 60), (55, 63), (30, 62), (20, 55), (20, 42)], [(52, 78)]]
TEH_DOTS = [[(58, 34)], [(46, 34)]]
DAL = [[(50, 28), (61, 42), (68, 56), (64, 62), (48, 64), (34, 62)]]
JEEM = [
    [(30, 26), (38, 19), (52, 21), (70, 24), (50, 30), (34, 43), (28, 60), (34, 77), (52, 84), (74, 79)],
    [(52, 56)],
]
SCRIBBLE = [[(15 + 37 * n % 70, 15 + 53 * n * n % 70) for n in range(24)]]
QAL = [
    [
        *[(150, 48), (142, 50), (136, 45), (139, 37), (147, 36), (152, 44), (152, 56), (146, 61), (128, 62)],
        *[(116, 61), (112, 54), (111, 12)],
    ],
    [(149, 24)],
    [(138, 24)],
    [(92, 12), (94, 62), (90, 76), (78, 82), (64, 80), (58, 70), (60, 58)],
]


def draw(page, strokes, pointer="mouse"):
    """Through the DevTools protocol, since Playwright itself can drag only a mouse."""
    page.locator("#pad").scroll_into_view_if_needed()
    box, session = page.locator("#pad").bounding_box(), page.context.new_cdp_session(page)
    for stroke in strokes:
        points = [{"x": box["x"] + x * box["height"] / 100, "y": box["y"] + y * box["height"] / 100} for x, y in stroke]
        for phase, point in [(0, points[0]), *((1, point) for point in points[1:]), (2, points[-1])]:
            if pointer == "touch":
                kind = ("touchStart", "touchMove", "touchEnd")[phase]
                session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point] * (phase < 2)})
            else:
                kind = ("mousePressed", "mouseMoved", "mouseReleased")[phase]
                state = {"button": "left", "buttons": int(phase < 2), "clickCount": 1, "pointerType": pointer}
                session.send("Input.dispatchMouseEvent", {"type": kind, **point, **state})
    session.detach()
