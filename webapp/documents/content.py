"""The one way to a page's text. Screens, the API and downloads all ask here, so they always agree."""

from ocr import page as tree
from webapp.documents.models import Page


def content_of(page: Page) -> tree.Page | None:
    """None for a page that has not been read."""
    reading = getattr(page, "reading", None)
    return tree.Page.from_dict(reading.tree) if reading else None
