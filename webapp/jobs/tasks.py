from webapp.celery import app
from webapp.core.housekeeping import clear_expired
from webapp.jobs import hints, presence
from webapp.jobs.registry import periodic
from webapp.jobs.runner import run_next

periodic(seconds=3600)(clear_expired)
periodic(seconds=3600)(presence.forget_the_dead)
app.steps["consumer"].add(presence.Presence)


@app.task(name=hints.TASK)
def work(queue: str) -> None:
    run_next(queue)
