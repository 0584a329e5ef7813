from webapp.celery import app
from webapp.core.housekeeping import clear_expired
from webapp.jobs import hints
from webapp.jobs.registry import periodic
from webapp.jobs.runner import run_next

periodic(seconds=3600)(clear_expired)


@app.task(name=hints.TASK)
def work(queue: str) -> None:
    run_next(queue)
