"""The site, its workers and the `warraq` command. This file stays empty so that `warraq read` starts without Django."""

import os

# ONNX Runtime would report to its maker, from a thread that also crashes forked processes as they exit.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
