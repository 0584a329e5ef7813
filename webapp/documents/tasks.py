from dataclasses import asdict, replace

from celery.signals import worker_process_init

from ocr import intake, pipeline
from ocr.arrays import Grey
from ocr.options import Options
from ocr.page import Box, Line
from webapp.core.storage import delete_folder, local_path
from webapp.documents import content, services, warming
from webapp.documents.downloads import services as downloads
from webapp.documents.models import Correction, Document, Page, Reading
from webapp.documents.pictures import save_pictures
from webapp.documents.review import offering
from webapp.documents.review.editing import READ_LINE
from webapp.documents.review.places import as_quad
from webapp.jobs.attempt import Attempt
from webapp.jobs.registry import handler, periodic
from webapp.recognizers.active import reading_options

periodic(seconds=3600)(services.expire_guest_documents)
periodic(seconds=3600)(downloads.expire_downloads)
handler(downloads.BUILD)(downloads.build)
handler(offering.OFFER)(offering.offer)
worker_process_init.connect(warming.load_models)


@handler(services.READ_PAGE)
def read_page(attempt: Attempt) -> None:
    page = Page.objects.select_related("document").get(job=attempt.job)
    document, options = page.document, _options_for(page)
    image = intake.load_page(local_path(document.source_name), page.number - 1)
    save_pictures(page, image.picture)
    if not Document.objects.filter(pk=document.pk).exists():  # deleted meanwhile, before the pictures were there
        delete_folder(document.folder)
        return
    grey, dpi = image.grey, image.dpi
    del image  # the colour picture is three times the size of what the engine needs
    result = pipeline.read_page(grey, options)
    drawn = {each: _read_drawn(grey, each, options) for each in page.corrections.filter(quad__isnull=False)}
    fields = {"tree": result.to_dict(), "text": result.text, "confidence": result.confidence, "dpi": dpi}
    with attempt.finish():
        page = content.locked(page.pk)
        Reading.objects.update_or_create(page=page, defaults=fields)
        _save_drawn(page, drawn)


@handler(READ_LINE)
def read_line(attempt: Attempt) -> None:
    page = Page.objects.select_related("document").filter(pk=attempt.job.payload["page"]).first()
    if page is None or (correction := page.corrections.filter(job=attempt.job).first()) is None:
        return  # deleted, or moved again since
    grey = intake.load_page(local_path(page.document.source_name), page.number - 1).grey
    line = _read_drawn(grey, correction, _options_for(page))
    with attempt.finish():
        _save_drawn(content.locked(page.pk), {correction: line})


def _options_for(page: Page) -> Options:
    document = page.document
    options = reading_options(document.engine, document.writing, document.recognizer, document.language_model)
    return replace(options, turn=page.turn)


def _read_drawn(grey: Grey, correction: Correction, options: Options) -> Line:
    quad = as_quad(correction.quad)
    return replace(pipeline.read_region(grey, quad, options), quad=quad, box=Box.around(quad))


def _save_drawn(page: Page, lines: dict[Correction, Line]) -> None:
    """Only the machine's side of a correction is written, and only if it has not been moved meanwhile."""
    for correction in page.corrections.filter(pk__in=[each.pk for each in lines]):
        if correction.quad and as_quad(correction.quad) == lines[correction].quad:
            Correction.objects.filter(pk=correction.pk).update(machine=asdict(lines[correction]), job=None)
    content.publish(page)
