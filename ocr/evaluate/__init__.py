"""Metrics, splits and benchmarks."""
