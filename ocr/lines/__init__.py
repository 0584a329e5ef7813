"""Whole-line reading: normalization, the ONNX network and decoding."""
