"""Taking samples away."""

from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.signals import pre_delete
from django.dispatch import receiver

from webapp.samples.models import Growth, Sample, Scan, Writer


@transaction.atomic
def withdraw(samples: QuerySet[Sample]) -> int:
    """Deletes them with their votes, and takes them out of the live codebook."""
    deleted = samples.only("pk").delete()[1].get(Sample._meta.label, 0)
    if deleted:
        Growth.new_epoch()
    return deleted


@receiver(pre_delete, sender=Writer)
def _leave_the_codebook(instance: Writer, **kwargs: Any) -> None:
    """However an account is deleted."""
    if instance.user_id:
        Growth.new_epoch()


@receiver(pre_delete, sender=Scan)
def _delete_the_file(instance: Scan, **kwargs: Any) -> None:
    name = instance.file_name
    transaction.on_commit(lambda: default_storage.delete(name), robust=True)
