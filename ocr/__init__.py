"""The recognition engine: arrays in, dataclasses out. It knows nothing of Django."""

import os

# ONNX Runtime would report to its maker, from a thread that also crashes forked processes as they exit.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
