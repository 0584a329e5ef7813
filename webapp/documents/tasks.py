from ocr import intake, pipeline
from webapp.core.storage import delete_folder, local_path
from webapp.documents import services
from webapp.documents.models import Document, Page, Reading
from webapp.documents.pictures import save_pictures
from webapp.jobs.attempt import Attempt
from webapp.jobs.registry import handler, periodic
from webapp.recognizers.active import reading_options

periodic(seconds=3600)(services.expire_guest_documents)


@handler(services.READ_PAGE)
def read_page(attempt: Attempt) -> None:
    page = Page.objects.select_related("document").get(job=attempt.job)
    document = page.document
    options = reading_options(document.engine, document.writing, document.recognizer, document.language_model)
    image = intake.load_page(local_path(document.source_name), page.number - 1)
    save_pictures(page, image.picture)
    if not Document.objects.filter(pk=document.pk).exists():  # deleted meanwhile, before the pictures were there
        delete_folder(document.folder)
        return
    grey, dpi = image.grey, image.dpi
    del image  # the colour picture is three times the size of what the engine needs
    result = pipeline.read_page(grey, options)
    fields = {"tree": result.to_dict(), "text": result.text, "confidence": result.confidence, "dpi": dpi}
    with attempt.finish():
        Reading.objects.update_or_create(page=page, defaults=fields)
