"""The queue as admins see it. Documents are private, so it names their owners and never them."""

from typing import Any

from django.db.models import Count, Min, QuerySet
from django.utils.translation import gettext_lazy as _

from webapp.core.errors import describe
from webapp.jobs import presence, services
from webapp.jobs.models import Job, Status

_MOST_OWNERS = 20
_KINDS = {
    "documents.read_page": _("Reading a page"),
    "documents.read_line": _("Reading a line"),
    "recognizers.train": _("Training"),
}
_AREAS = {
    "documents": _("Work on a document"),
    "drawing": _("Work on a drawing"),
    "samples": _("Work on samples"),
    "recognizers": _("Work on training data"),
}


def overview() -> dict[str, Any]:
    waiting = Job.objects.filter(status=Status.QUEUED)
    backlogs = waiting.values("owner", "owner__username", "owner__is_guest", "queue")
    return {
        "workers": list(presence.living().order_by("queue", "node")),
        "running": described(Job.objects.filter(status=Status.RUNNING).select_related("owner").order_by("started_at")),
        "waiting_count": waiting.count(),
        "backlogs": backlogs.annotate(count=Count("pk"), since=Min("created_at")).order_by("-count")[:_MOST_OWNERS],
    }


def failures() -> QuerySet[Job]:
    failed = Job.objects.filter(status=Status.FAILED).exclude(error_code="cancelled")
    return failed.select_related("owner").order_by("-finished_at", "-pk")


def described(jobs: Any) -> list[dict[str, Any]]:
    return [{"job": job, "kind": _name_of(job.kind), "cause": _cause(job)} for job in jobs]


def retry(jobs: QuerySet[Job]) -> None:
    """Each owner's are queued on their own, so that owners still take turns."""
    for owner, queue in list(jobs.order_by().values_list("owner", "queue").distinct()):
        services.requeue(jobs.filter(owner=owner, queue=queue))


def _name_of(kind: str) -> str:
    return str(_KINDS.get(kind) or _AREAS.get(kind.partition(".")[0]) or kind)


def _cause(job: Job) -> str:
    """The general message where there is one, since the exact one may name a private file."""
    return describe(job.error_code, job.error_details, "") or job.error_text
