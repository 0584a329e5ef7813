"""Fine-tunes a line model. A run that was stopped goes on from its last checkpoint."""

from pathlib import Path

from webapp.recognizers.services.run import Run
from webapp.recognizers.services.versions import workshop_of
from webapp.samples.pictures import decode

_WATCHED_SHARE = 0.06
_MOST_WATCHED = 40  # they are read again for each point of the curve


def train_lines(run: Run, base: Path) -> bytes:
    from ocr.training.lines.fine_tune import Progress, fine_tune  # needs the `train` extra

    def tell(progress: Progress) -> None:
        run.plot(progress.step / progress.steps, step=progress.step, loss=progress.loss, error=progress.cer)

    version, lines = run.version, [(decode(member.png), member.label) for member in run.members]
    share = min(_WATCHED_SHARE, _MOST_WATCHED / max(len(lines), 1))
    kept, watched = ([lines[index] for index in side] for side in run.held_back(share))
    out = workshop_of(version) / version.file_name
    out.parent.mkdir(parents=True, exist_ok=True)
    if not out.exists():
        steps = version.options["steps"] or None
        fine_tune(base, kept, out, name=version.name, steps=steps, seed=run.seed, validation=watched, report=tell)
    version.validation_error = version.curve[-1]["error"] if version.curve else None
    return out.read_bytes()
