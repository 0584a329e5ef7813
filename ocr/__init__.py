"""The recognition engine: arrays in, dataclasses out. It knows nothing of Django."""
