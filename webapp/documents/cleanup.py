"""However a document goes, alone or with its owner, its jobs and files go with it."""

from functools import partial
from typing import Any

from django.db import transaction
from django.db.models.signals import pre_delete
from django.dispatch import receiver

from webapp.core.storage import delete_folder
from webapp.documents.models import Document
from webapp.jobs.models import Job


@receiver(pre_delete, sender=Document)
def delete_jobs_and_files(instance: Document, **kwargs: Any) -> None:
    Job.objects.filter(page__document=instance).delete()
    transaction.on_commit(partial(delete_folder, instance.folder), robust=True)
