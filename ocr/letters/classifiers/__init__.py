"""The classifiers, by the names that the options use."""

from ocr.letters.classifiers.base import Classifier
from ocr.letters.classifiers.codebook import codebook_for
from ocr.letters.classifiers.fuzzy_art import FuzzyArt
from ocr.letters.classifiers.rbf import RbfNetwork
from ocr.letters.options import RecognizerOptions


def classifier_for(options: RecognizerOptions) -> type[Classifier]:
    others: dict[str, type[Classifier]] = {"fuzzy-art": FuzzyArt, "rbf": RbfNetwork}
    return others.get(options.classifier) or codebook_for(options)
