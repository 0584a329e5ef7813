"""What a recognizer is made of, as plain JSON values, and the seven presets."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from ocr.letters.errors import BadOptionsError


@dataclass(frozen=True, kw_only=True)
class OptionSpec:
    """One option, described for a form."""

    name: str
    label: str
    help: str
    default: str | int | float | bool  # its type is the option's type
    choices: tuple[str | int, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    applies_to: tuple[str, str] | None = None  # the option and value without which this one does nothing

    def check(self, value: object) -> None:
        kinds = (int, float) if type(self.default) is float else (type(self.default),)
        if self.choices:
            fits, wanted = value in self.choices, "one of " + ", ".join(map(str, self.choices))
        elif self.minimum is not None and self.maximum is not None:
            fits = isinstance(value, int | float) and self.minimum <= value <= self.maximum
            wanted = f"a {'number' if float in kinds else 'whole number'} from {self.minimum:g} to {self.maximum:g}"
        else:
            fits, wanted = True, "true or false"
        if not fits or type(value) not in kinds:
            raise BadOptionsError(f"The option {self.name} must be {wanted}, not {value!r}.", option=self.name)


def _option(default: Any, label: str, help: str, **limits: Any) -> Any:
    return field(default=default, metadata={"label": label, "help": help, **limits})


_WAVELET, _NETWORK, _CODEBOOK = ("features", "wavelet"), ("features", "network"), ("classifier", "codebook")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class RecognizerOptions:
    normalization: str = _option(
        "binary", "Normalization", "Grey levels, black and white, or a median filter and thinning.",
        choices=("grey", "binary", "skeleton"))
    size: int = _option(
        40, "Image size", "The side of the square that a letter is scaled into. 0 keeps its own box, for the ratios.",
        minimum=0, maximum=128)
    keep_aspect: bool = _option(True, "Keep proportions", "Otherwise the letter is stretched to fill the square.")
    principal_axis: bool = _option(False, "Principal-axis rotation", "Turn each letter until its long axis is upright.")
    features: str = _option(
        "wavelet", "Features", "What is measured on the normalized letter.",
        choices=("wavelet", "dct", "ratios", "centroids", "fractal", "network"))
    wavelet: str = _option(
        "cdf9.7", "Wavelet filter", "The filter pair of the transform.",
        choices=("haar", "db4", "sym4", "bior6.8", "cdf9.7"), applies_to=_WAVELET)
    level: int = _option(
        1, "Decomposition level", "How many times the approximation is split.",
        minimum=1, maximum=5, applies_to=_WAVELET)
    turned_copy: bool = _option(
        True, "90° copy", "Add the coefficients of the letter turned by a quarter.", applies_to=_WAVELET)
    quality: float = _option(
        1.0, "JPEG quality", "Multiplies the quantization table: higher is coarser.",
        minimum=0.1, maximum=50, applies_to=("features", "dct"))
    cells: int = _option(
        9, "Cells", "The parts whose centres of gravity make the signature.",
        choices=(1, 4, 9), applies_to=("features", "centroids"))
    epochs: int = _option(
        0, "Network epochs", "Passes of retraining from the shipped weights. 0 keeps them and needs no PyTorch.",
        minimum=0, maximum=200, applies_to=_NETWORK)
    classifier: str = _option(
        "codebook", "Classifier", "Nearest prototype, supervised Fuzzy ART, or a radial basis function network.",
        choices=("codebook", "fuzzy-art", "rbf"))
    prototypes: int = _option(
        1, "Prototypes per class", "1 is the class mean.", minimum=1, maximum=64, applies_to=_CODEBOOK)
    voting: bool = _option(
        False, "Voting", "All prototypes vote, by nearness and by their number of samples. Otherwise the nearest wins.",
        applies_to=_CODEBOOK)
    growth: str = _option(
        "move", "Growth", "A learned sample moves the nearest trained prototype, or adds to prototypes of its own.",
        choices=("move", "add"), applies_to=_CODEBOOK)
    vigilance: float = _option(
        0.0, "Vigilance", "How closely a letter must match a category to join it.",
        minimum=0, maximum=1, applies_to=("classifier", "fuzzy-art"))
    centres: int = _option(
        256, "RBF centres", "The hidden units of each sub-codebook.",
        minimum=1, maximum=2048, applies_to=("classifier", "rbf"))
    codebooks: int = _option(4, "Codebooks", "One for each position, or one for all.", choices=(1, 4))
    rejection: float = _option(
        0.02, "Rejection", "The share of real letters that may be rejected in order to catch what is not a letter.",
        minimum=0, maximum=0.5)
    # fmt: on

    def __post_init__(self) -> None:
        for spec in OPTION_SCHEMA:
            spec.check(getattr(self, spec.name))
        if self.size < 8 and (self.size, self.features) != (0, "ratios"):
            raise BadOptionsError("The option size must be at least 8; only the ratios take 0.", option="size")

    @classmethod
    def from_json(cls, values: "str | Mapping[str, object] | RecognizerOptions") -> "RecognizerOptions":
        """A preset's name, or option values, which start from the preset that `"preset"` names if there is one."""
        if isinstance(values, RecognizerOptions):
            return values
        if not isinstance(values, str | Mapping):
            raise BadOptionsError("Options must be a preset's name or a JSON object.", option="preset")
        given: dict[str, Any] = {"preset": values} if isinstance(values, str) else dict(values)
        preset = given.pop("preset", "wavelet")
        if not isinstance(preset, str) or preset not in PRESETS:
            raise BadOptionsError(f"{preset!r} is not a preset. Use one of: {', '.join(PRESETS)}.", option="preset")
        start = PRESETS[preset].to_json()
        for name in given.keys() - start.keys():
            raise BadOptionsError(f"There is no option called {name!r}.", option=name)
        if not start["size"] and given.get("features", "ratios") != "ratios":
            start["size"] = cls.size
        return cls(**start | given)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


OPTION_SCHEMA = tuple(
    OptionSpec(name=option.name, default=option.default, **option.metadata)  # type: ignore[arg-type]
    for option in fields(RecognizerOptions)
)

_THINNED_RBF: dict[str, Any] = {"normalization": "skeleton", "size": 64, "keep_aspect": False, "classifier": "rbf"}
PRESETS: Mapping[str, RecognizerOptions] = {
    "wavelet": RecognizerOptions(),
    "jpeg": RecognizerOptions(normalization="grey", features="dct"),
    "fuzzy-art": RecognizerOptions(size=0, features="ratios", classifier="fuzzy-art"),
    "centroid": RecognizerOptions(size=100, keep_aspect=False, principal_axis=True, features="centroids"),
    "fractal-rbf": RecognizerOptions(features="fractal", **_THINNED_RBF),
    "dct-rbf": RecognizerOptions(features="dct", **_THINNED_RBF),
    "neural": RecognizerOptions(
        normalization="grey", size=48, features="network", prototypes=12, voting=True, growth="add", rejection=0.01
    ),
}
