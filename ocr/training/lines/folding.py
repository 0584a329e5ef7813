"""The line network's first layer in a form that ONNX Runtime runs several times faster."""

import copy

import torch
from torch import Tensor, nn
from torch.nn.functional import pad
from torch.nn.utils.fusion import fuse_conv_bn_eval

from ocr.lines.normalize import HEIGHT
from ocr.training.lines.network import LineNetwork


def folded(network: LineNetwork) -> LineNetwork:
    """The same function, for one strip at a time."""
    twin: LineNetwork = copy.deepcopy(network).eval()
    convolution, norm = (twin.get_submodule(f"shapes.0.{index}") for index in (0, 1))
    assert isinstance(convolution, nn.Conv2d) and isinstance(norm, nn.BatchNorm2d)
    twin.shapes[0] = _FoldedLayer(fuse_conv_bn_eval(convolution, norm))
    return twin


class _FoldedLayer(nn.Module):
    """The fast 8-bit kernel needs four channels, so four columns stand in for them and give two columns at once.

    With channels last, as the runtime holds them, neither regrouping moves any data.
    """

    def __init__(self, layer: nn.Conv2d) -> None:
        super().__init__()
        assert layer.bias is not None
        self.channels = layer.out_channels
        # Each of the two output columns sees four of the twelve input columns around it.
        kernels = torch.cat([pad(layer.weight, (start, 8 - start)) for start in (3, 5)])
        self.convolution = nn.Conv2d(4, 2 * self.channels, (4, 3), stride=(2, 1), padding=1)
        self.convolution.weight.data = kernels.detach().reshape(-1, 4, 3, 4).permute(0, 3, 1, 2).contiguous()
        self.convolution.bias = nn.Parameter(layer.bias.repeat(2))

    def forward(self, ink: Tensor) -> Tensor:
        pairs = torch.relu(self.convolution(ink.reshape(1, HEIGHT, -1, 4).permute(0, 3, 1, 2)))
        return pairs.permute(0, 2, 3, 1).reshape(1, HEIGHT // 2, -1, self.channels).permute(0, 3, 1, 2)
