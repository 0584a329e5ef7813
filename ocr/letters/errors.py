"""What can go wrong around a letter recognizer."""

from ocr.errors import WarraqError


class BadRecognizerError(WarraqError):
    code = "bad_recognizer"


class BadOptionsError(WarraqError):
    code = "bad_recognizer_options"


class BadLabelError(WarraqError):
    code = "bad_letter_label"


class BadImageError(WarraqError):
    code = "bad_letter_image"


class NotSupportedError(WarraqError):
    """This kind of recognizer cannot do what was asked."""

    code = "recognizer_not_supported"


class TrainingError(WarraqError):
    code = "letter_training"


class TrainingCancelledError(WarraqError):
    code = "training_cancelled"
