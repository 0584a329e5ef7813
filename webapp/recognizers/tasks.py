from webapp.jobs.registry import handler
from webapp.recognizers.services import comparisons, imports, snapshots, training

# The training worker gets only what reading leaves idle, so a long silence need not mean that it hangs.
_PATIENCE = 3600

handler(imports.PREVIEW, stall_seconds=_PATIENCE)(imports.preview)
handler(imports.ADD, stall_seconds=_PATIENCE)(imports.add)
handler(snapshots.FREEZE, stall_seconds=_PATIENCE)(snapshots.freeze)
handler(training.TRAIN, stall_seconds=_PATIENCE)(training.train)
handler(comparisons.COMPARE, stall_seconds=_PATIENCE)(comparisons.compare)
