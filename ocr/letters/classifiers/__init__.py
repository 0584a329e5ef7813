"""The classifiers, by the names that the options use."""

from ocr.letters.classifiers.base import Classifier
from ocr.letters.classifiers.codebook import Codebook
from ocr.letters.classifiers.fuzzy_art import FuzzyArt
from ocr.letters.classifiers.rbf import RbfNetwork

CLASSIFIERS: dict[str, type[Classifier]] = {"codebook": Codebook, "fuzzy-art": FuzzyArt, "rbf": RbfNetwork}
