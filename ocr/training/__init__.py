"""Synthetic data, data sets and training loops. The loops need the `train` extra."""
