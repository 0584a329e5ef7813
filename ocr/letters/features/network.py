"""The embedding of a small CNN, run by ONNX Runtime.

The graph ships with the product and holds no weights, and a recognizer's file holds only numbers. So a file from
another site can change what the network computes with, but never what it does.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ocr.arrays import Floats, Mask

MODELS = Path(__file__).parents[2] / "models" / "letters"
GRAPH = MODELS / "network.onnx"


class Convolution(NamedTuple):
    inputs: int
    outputs: int
    kernel: int = 3
    stride: int = 1


CONVOLUTIONS = (
    Convolution(1, 32, kernel=7, stride=3),
    Convolution(32, 48),
    Convolution(48, 96, stride=2),
    Convolution(96, 96),
    Convolution(96, 128, stride=2),
    Convolution(128, 128),
)
FLATTENED = CONVOLUTIONS[-1].outputs * 4 * 4
EMBEDDING = 192
_BATCH = 32  # larger batches fall out of the processor's cache


def weight_shapes() -> dict[str, tuple[int, ...]]:
    layers = [*((c.outputs, c.inputs, c.kernel, c.kernel) for c in CONVOLUTIONS), (EMBEDDING, FLATTENED)]
    weights: dict[str, tuple[int, ...]] = {f"weight{index}": shape for index, shape in enumerate(layers)}
    return weights | {f"bias{index}": shape[:1] for index, shape in enumerate(layers)}


class Embedder:
    def __init__(self, weights: Mapping[str, Floats]) -> None:
        import onnxruntime

        if {name: array.shape for name, array in weights.items()} != weight_shapes():
            raise ValueError("its weights are not those of this network")
        self.weights = dict(weights)
        # The session borrows these arrays, so they must live as long as it does.
        self._values = [
            onnxruntime.OrtValue.ortvalue_from_numpy(w.astype(np.float32, order="C")) for w in weights.values()
        ]
        settings = onnxruntime.SessionOptions()
        settings.intra_op_num_threads = settings.inter_op_num_threads = 1
        settings.add_external_initializers(list(weights), self._values)
        self._session = onnxruntime.InferenceSession(str(GRAPH), settings, providers=["CPUExecutionProvider"])

    def __call__(self, pictures: Mask) -> Floats:
        """Vectors of length 1."""
        scaled = pictures[:, None].astype(np.float32) / 255
        batches = (scaled[start : start + _BATCH] for start in range(0, len(scaled), _BATCH))
        vectors = np.concatenate([self._session.run(None, {"pictures": batch})[0] for batch in batches])
        unit: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
        return unit
