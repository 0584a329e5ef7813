import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.webapp.recognizers.letter_files import class_folders
from webapp.recognizers.models import Kind, Snapshot


class Workshop:
    """An admin at the training API. Each step also runs its jobs, and returns the finished thing."""

    def __init__(self, client, run_jobs):
        self.client, self._run_jobs = client, run_jobs

    def work(self):
        self._run_jobs("training")

    def get(self, path, **query):
        return self.client.get(f"/api/v1/training/{path}", query)

    def post(self, path, **body):
        return self.client.post(f"/api/v1/training/{path}", body, "application/json")

    def delete(self, path):
        return self.client.delete(f"/api/v1/training/{path}")

    def preview(self, files, kind="letters"):
        uploads = [SimpleUploadedFile(name, content) for name, content in files.items()]
        return self._finished(
            "imports", self.client.post("/api/v1/training/imports/", {"files": uploads, "kind": kind})
        )

    def add(self, files=None, kind="letters"):
        batch = self.preview(files or {"letters.zip": class_folders()}, kind)
        self._finished("imports", self.post(f"imports/{batch['id']}/accept/"))
        return f"import:{batch['id']}"

    def freeze(self, *sources, kind="letters", test_share=0.4, **choices):
        made = self.post("snapshots/", kind=kind, sources=sources or [self.add()], test_share=test_share, **choices)
        return self._finished("snapshots", made)

    def train(self, snapshot, seed=0, **options):
        started = self.post("versions/", snapshot=snapshot["id"], options=options, seed=seed)
        assert started.status_code == 201, started.json()
        self.work()
        return [self.get(f"versions/{each['name']}/").json() for each in started.json()["versions"]]

    def compare(self, snapshot, *names):
        return self._finished("comparisons", self.post("comparisons/", snapshot=snapshot["id"], versions=names))

    def download(self, name, form="version"):
        return self.get(f"versions/{name}/download/{form}/").getvalue()

    def upload(self, content):
        return self.client.post("/api/v1/training/uploads/", {"file": SimpleUploadedFile("version", content)})

    def _finished(self, route, response):
        assert response.status_code in (200, 201), response.json()
        self.work()
        return self.get(f"{route}/{response.json()['id']}/").json()


@pytest.fixture
def fresh_workshop(admin, run_jobs):
    return Workshop(admin, run_jobs)


@pytest.fixture
def workshop(fresh_workshop):
    """Empty rows stand where the synthetic snapshots would be, since rendering them takes seconds."""
    Snapshot.objects.bulk_create(Snapshot(name=kind, kind=kind, starter=kind) for kind in Kind.values)
    return fresh_workshop
