"""Training letter recognizers. Only the network's own training needs PyTorch."""

from ocr.training.letters.printed import synthetic_letters
from ocr.training.letters.progress import Progress
from ocr.training.letters.retrain import can_retrain_network
from ocr.training.letters.samples import Sample
from ocr.training.letters.trainer import train_recognizer

__all__ = ["Progress", "Sample", "can_retrain_network", "synthetic_letters", "train_recognizer"]
