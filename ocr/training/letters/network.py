"""The small CNN whose embedding `neural` matches against its prototypes."""

from collections.abc import Mapping

import torch
from torch import Tensor, nn

from ocr.arrays import Floats
from ocr.letters.features.network import CONVOLUTIONS, EMBEDDING, FLATTENED


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.convolutions = [
            nn.Conv2d(layer.inputs, layer.outputs, layer.kernel, layer.stride, layer.kernel // 2, bias=False)
            for layer in CONVOLUTIONS
        ]
        self.projection = nn.Linear(FLATTENED, EMBEDDING, bias=False)
        self.norms: list[nn.BatchNorm1d | nn.BatchNorm2d] = [nn.BatchNorm2d(layer.outputs) for layer in CONVOLUTIONS]
        self.norms.append(nn.BatchNorm1d(EMBEDDING))
        stages: list[nn.Module] = []
        for convolution, norm in zip(self.convolutions, self.norms, strict=False):
            stages += [convolution, norm, nn.ReLU(inplace=True)]
        self.stages = nn.Sequential(*stages, nn.Flatten(), nn.Dropout(0.1), self.projection, self.norms[-1])

    def forward(self, pictures: Tensor) -> Tensor:
        return nn.functional.normalize(self.stages(pictures).float())

    def weights(self) -> dict[str, Floats]:
        """As the recognizer stores them, with each batch norm folded into its layer."""
        stored = {}
        for index, (layer, norm) in enumerate(self._layers()):
            assert norm.running_mean is not None and norm.running_var is not None
            gain = norm.weight / (norm.running_var + norm.eps).sqrt()
            weight = layer.weight * gain.view(-1, *[1] * (layer.weight.dim() - 1))
            stored[f"weight{index}"] = weight.detach().contiguous().half().numpy()
            stored[f"bias{index}"] = (norm.bias - norm.running_mean * gain).detach().half().numpy()
        return stored

    @torch.no_grad()
    def start_from(self, stored: Mapping[str, Floats], pictures: Tensor) -> None:
        """Unfolds stored weights. Each batch norm is set to change nothing on pictures like these."""
        for index, (layer, _) in enumerate(self._layers()):
            layer.weight.copy_(torch.tensor(stored[f"weight{index}"]).float())
        biases = (torch.tensor(stored[f"bias{index}"]).float() for index in range(len(self.norms)))
        self.eval()
        for stage in self.stages:
            if isinstance(stage, nn.BatchNorm1d | nn.BatchNorm2d):
                assert stage.running_mean is not None and stage.running_var is not None
                variance, mean = torch.var_mean(pictures.transpose(0, 1).flatten(1), dim=1)
                stage.running_mean.copy_(mean)
                stage.running_var.copy_(variance)
                stage.weight.copy_((variance + stage.eps).sqrt())
                stage.bias.copy_(mean + next(biases))
            pictures = stage(pictures)

    def _layers(self) -> list[tuple[nn.Conv2d | nn.Linear, nn.BatchNorm1d | nn.BatchNorm2d]]:
        layers: list[nn.Conv2d | nn.Linear] = [*self.convolutions, self.projection]
        return list(zip(layers, self.norms, strict=True))
