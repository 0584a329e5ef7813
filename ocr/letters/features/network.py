"""The embedding of a small CNN, run by ONNX Runtime.

The graph ships with the product and holds no weights, and a recognizer's file holds only numbers. So a file from
another site can change what the network computes with, but never what it does.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ocr.arrays import Floats, Integers, Mask

MODELS = Path(__file__).parents[2] / "models" / "letters"
GRAPH = MODELS / "network.onnx"


class Convolution(NamedTuple):
    inputs: int
    outputs: int
    kernel: int = 3
    stride: int = 1


CONVOLUTIONS = (
    Convolution(1, 32, kernel=5, stride=2),
    Convolution(32, 64, stride=2),
    Convolution(64, 64),
    Convolution(64, 64),
    Convolution(64, 128, stride=2),
    Convolution(128, 128),
    Convolution(128, 128),
    Convolution(128, 192, stride=2),
)
FLATTENED = CONVOLUTIONS[-1].outputs * 3 * 3
EMBEDDING = 192
_BATCH = 32  # larger batches fall out of the processor's cache
_HIGHEST_ACTIVATION = 12  # batch norm keeps a layer's deviation near 1, and the shipped network's peaks are under 11
_WEIGHT_LEVELS = 63  # with 127, the sums overflow on processors without VNNI


def weight_shapes() -> dict[str, tuple[int, ...]]:
    layers = [*((c.outputs, c.inputs, c.kernel, c.kernel) for c in CONVOLUTIONS), (EMBEDDING, FLATTENED)]
    weights: dict[str, tuple[int, ...]] = {f"weight{index}": shape for index, shape in enumerate(layers)}
    return weights | {f"bias{index}": shape[:1] for index, shape in enumerate(layers)}


def quantized(weights: Mapping[str, Floats]) -> dict[str, Floats | Integers]:
    """What the graph takes. Its convolutions work in bytes, which is over twice as fast as in floats."""
    arrays: dict[str, Floats | Integers] = {name: np.array(w, np.float32, order="C") for name, w in weights.items()}
    steps = [1 / 255, *[_HIGHEST_ACTIVATION / 255] * len(CONVOLUTIONS)]
    for index, step in enumerate(steps[:-1]):
        weight, bias = arrays[f"weight{index}"], arrays[f"bias{index}"]
        weight_steps = np.abs(weight).max(axis=(1, 2, 3)).clip(min=1e-4) / _WEIGHT_LEVELS
        arrays[f"weight_step{index}"] = weight_steps
        arrays[f"weight{index}"] = np.rint(weight / weight_steps[:, None, None, None]).astype(np.int8)
        arrays[f"bias{index}"] = np.rint(bias / weight_steps / step).clip(-1e9, 1e9).astype(np.int32)
    return arrays | {f"step{index}": np.array(step, np.float32) for index, step in enumerate(steps)}


class Embedder:
    def __init__(self, weights: Mapping[str, Floats]) -> None:
        import onnxruntime

        if {name: array.shape for name, array in weights.items()} != weight_shapes():
            raise ValueError("its weights are not those of this network")
        arrays = quantized(weights)
        # The session borrows these arrays, so they must live as long as it does.
        self._values = [onnxruntime.OrtValue.ortvalue_from_numpy(array) for array in arrays.values()]
        settings = onnxruntime.SessionOptions()
        settings.intra_op_num_threads = settings.inter_op_num_threads = 1
        settings.add_external_initializers(list(arrays), self._values)
        self._session = onnxruntime.InferenceSession(str(GRAPH), settings, providers=["CPUExecutionProvider"])

    def __call__(self, pictures: Mask) -> Floats:
        """Vectors of length 1."""
        batches = (pictures[start : start + _BATCH, None] for start in range(0, len(pictures), _BATCH))
        vectors = np.concatenate([self._session.run(None, {"pictures": batch})[0] for batch in batches])
        unit: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
        return unit
