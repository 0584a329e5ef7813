"""Contributed handwriting and its validation."""
