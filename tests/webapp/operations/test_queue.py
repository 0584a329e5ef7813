from datetime import timedelta

import pytest
from django.utils import timezone

from tests.fixtures.scans import blank_scan
from webapp.jobs import services
from webapp.jobs.models import Job, Worker
from webapp.jobs.runner import claim_next

QUEUE = "/admin/queue/"


def add_worker(queue, silent_for=0):
    seen_at = timezone.now() - timedelta(seconds=silent_for)
    Worker.objects.create(node="here", queue=queue, concurrency=1, seen_at=seen_at)


def test_health_wants_a_living_reader_and_a_trainer_only_when_there_is_training(client, db):
    def status():
        return client.get("/healthz?only=workers").status_code

    add_worker("reading", silent_for=300)
    assert status() == 503
    add_worker("reading")
    assert status() == 200
    services.enqueue("train", {}, owner_id=None, queue="training")
    assert status() == 503
    add_worker("training")
    assert status() == 200


def test_health_names_a_missing_broker_and_refuses_an_unknown_check(client, db):
    assert client.get("/healthz?only=database,broker").json() == {"database": True, "broker": False}
    assert client.get("/healthz?only=weather").status_code == 400


def test_admins_see_owners_and_causes_but_not_the_names_of_documents(admin, member, upload):
    upload(member, blank_scan(4), "private letter.tif")
    services.fail(Job.objects.filter(pk=claim_next("reading").pk), "damaged_file", "private letter.tif is damaged")
    claim_next("reading")
    page = admin.get(QUEUE)
    assert (page.context["waiting_count"], len(page.context["running"])) == (2, 1)
    assert "The file is damaged" in page.text
    assert "<bdi>member</bdi>" in page.text
    assert "private letter" not in page.text


def test_trying_all_again_keeps_owners_taking_turns_and_leaves_what_was_cancelled(admin, member, other_member):
    for client in (member, other_member):
        services.enqueue_many(client.user.username, [{}] * 2, owner_id=client.user.pk)
    services.fail(Job.objects.all(), "worker_lost")
    services.cancel(Job.objects.filter(pk=services.enqueue("unwanted", {}, owner_id=None).pk))
    admin.post(f"{QUEUE}retry/")
    assert [job.kind for job in iter(lambda: claim_next("reading"), None)] == ["member", "other"] * 2


def test_an_admin_can_stop_one_persons_backlog(admin, member, other_member):
    for client in (member, other_member):
        services.enqueue(client.user.username, {}, owner_id=client.user.pk)
    admin.post(f"{QUEUE}owners/{member.user.pk}/cancel/")
    assert dict(Job.objects.values_list("kind", "error_code")) == {"member": "cancelled", "other": ""}


@pytest.mark.parametrize("count", [1, 30])
def test_the_page_takes_no_query_for_each_job(admin, member, django_assert_max_num_queries, count):
    services.enqueue_many("test", [{}] * count, owner_id=member.user.pk)
    services.fail(Job.objects.all(), "internal")
    with django_assert_max_num_queries(14):
        admin.get(QUEUE)
