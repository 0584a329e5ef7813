"""Writes the network's ONNX graph, whose weights are supplied when it is loaded."""

from pathlib import Path

from onnx import TensorProto, helper

from ocr.letters.features.network import CONVOLUTIONS, EMBEDDING, weight_shapes
from ocr.letters.normalize import NETWORK_SIZE


def write_graph(path: Path) -> None:
    steps: list[tuple[str, list[str], dict[str, object]]] = []
    for index, layer in enumerate(CONVOLUTIONS):
        geometry: dict[str, object] = {"strides": [layer.stride] * 2, "pads": [layer.kernel // 2] * 4}
        steps += [("Conv", [f"weight{index}", f"bias{index}"], geometry), ("Relu", [], {})]
    last = len(CONVOLUTIONS)
    steps += [("Flatten", [], {}), ("Gemm", [f"weight{last}", f"bias{last}"], {"transB": 1})]
    names = ["pictures", *(f"step{number}" for number in range(1, len(steps))), "embeddings"]
    nodes = [
        helper.make_node(operator, [names[number], *weights], [names[number + 1]], **attributes)
        for number, (operator, weights, attributes) in enumerate(steps)
    ]
    graph = helper.make_graph(
        nodes,
        "letters",
        [helper.make_tensor_value_info(names[0], TensorProto.FLOAT, ["batch", 1, NETWORK_SIZE, NETWORK_SIZE])],
        [helper.make_tensor_value_info(names[-1], TensorProto.FLOAT, ["batch", EMBEDDING])],
        [_placeholder(name, shape) for name, shape in weight_shapes().items()],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    path.write_bytes(model.SerializeToString())


def _placeholder(name: str, shape: tuple[int, ...]) -> TensorProto:
    tensor = TensorProto(name=name, data_type=TensorProto.FLOAT, dims=shape, data_location=TensorProto.EXTERNAL)
    tensor.external_data.add(key="location", value="supplied")
    return tensor
