"""Versions of the recognizers: training, comparing and promoting them."""
