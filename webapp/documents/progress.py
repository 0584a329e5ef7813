"""How far documents have got, worked out from their pages' jobs so that it cannot disagree with them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Count

from webapp.documents.models import Document, Page
from webapp.jobs.models import UNFINISHED, Job, Status


@dataclass(frozen=True)
class Progress:
    queued: int = 0
    running: int = 0
    done: int = 0
    failed: int = 0

    @property
    def settled(self) -> int:
        return self.done + self.failed

    @property
    def is_finished(self) -> bool:
        return not (self.queued or self.running)

    @property
    def status(self) -> Status:
        if self.is_finished:
            return Status.DONE if self.done else Status.FAILED
        return Status.RUNNING if self.running or self.settled else Status.QUEUED


def progress_of(documents: Iterable[Document]) -> dict[UUID, Progress]:
    """Only the pages that are not done are counted, since on a full shelf they are few."""
    counts = {document.pk: Counter({Status.DONE.value: document.page_count}) for document in documents}
    not_done = Job.objects.filter(status__in=(*UNFINISHED, Status.FAILED)).values("pk")
    pages = Page.objects.filter(document__in=list(counts), job__in=not_done)
    for document_id, status, count in pages.values_list("document", "job__status").annotate(Count("pk")).order_by():
        counts[document_id].update({status: count, Status.DONE.value: -count})
    return {document_id: Progress(**by_status) for document_id, by_status in counts.items()}
