from contextlib import suppress

from django.http import Http404

from webapp.drawing.stages import CUT, DRAW, ReadPage
from webapp.jobs.attempt import Attempt
from webapp.jobs.registry import handler


@handler(DRAW)
@handler(CUT)
def picture_a_page(attempt: Attempt) -> None:
    asked = attempt.job.payload
    assert attempt.job.owner is not None
    with suppress(Http404):  # the document has been deleted
        page = ReadPage(attempt.job.owner, asked["document"], asked["number"])
        if page.is_read and page.folder == asked["folder"]:  # or it has been read again since
            page.keep(page.cut(asked["index"]) if attempt.job.kind == CUT else page.draw(attempt))
