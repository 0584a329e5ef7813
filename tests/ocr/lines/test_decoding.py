import numpy as np
import pytest

from ocr.lines.alphabet import ACCENTS, BLANK, SYMBOLS, encode, simplified, spell
from ocr.lines.beam import beam_search
from ocr.lines.best_path import best_path, plain_reading, spellings
from ocr.lines.language import CLASS_OF, shipped_language_model
from ocr.lines.network import Frames
from ocr.lines.normalize import HEIGHT, Strip
from ocr.lines.reader import SEARCHES
from ocr.lines.words import words_of
from ocr.script import to_logical


def frames_for(text, doubts=None):
    """A network that sees `text`, but gives each doubted letter's rival its chance: {letter: (rival, chance)}."""
    symbols, accents = encode(text)
    chances, marks = np.zeros((3 * len(symbols) + 8, len(SYMBOLS))), np.zeros((3 * len(symbols) + 8, len(ACCENTS)))
    for index, (symbol, accent) in enumerate(zip(symbols, accents, strict=True)):
        rival, chance = (doubts or {}).get(SYMBOLS[symbol], (SYMBOLS[symbol], 0))
        chances[3 * index + 5, SYMBOLS.index(rival)] = chance
        chances[3 * index + 5, symbol] = 1 - chance
        marks[3 * index + 5, accent] = 1
    chances[:, BLANK] = 1 - chances.sum(axis=1)
    return Frames(chances, marks)


def searched(frames, writing="hand"):
    return to_logical("".join(spellings(beam_search(frames, shipped_language_model(), SEARCHES[writing]), frames)))


@pytest.mark.parametrize("text", ["مُحَمَّدٌ ﷺ", "ممن قال: «لا»", "في ١٢/٣/١٣٢٤ هـ و 1100 (Rome)", "٥٠٪ و 50%"])
def test_a_line_survives_encoding_and_both_decoders(text):
    expected = simplified(text)
    assert plain_reading(frames_for(text)) == searched(frames_for(text)) == expected


def test_stretching_is_dropped_but_a_closing_tatweel_is_kept():
    assert simplified("كتـــاب ـ سنة ٣ هـ") == "كتاب - سنة ٣ هـ"


def test_a_vowel_mark_is_never_put_on_a_digit():
    assert spell(SYMBOLS.index("3"), ACCENTS.index("\u064e")) == "3"


def test_the_language_model_settles_a_doubtful_letter():
    frames = frames_for("ذهب الولد إلى المذينة", {"ذ": ("د", 0.4)})
    assert plain_reading(frames) == "ذهب الولد إلى المذينة"
    assert searched(frames) == "ذهب الولد إلى المدينة"


@pytest.mark.parametrize("writing", ["print", "hand"])
@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        ("ذهب الى المدينة", {"ا": ("إ", 0.45)}),
        ("كان فى البيت", {"ى": ("ي", 0.45)}),
        ("في عام 7948", {"7": ("1", 0.45)}),
        ("قال ابن خلذون", {"ذ": ("د", 0.001)}),
    ],
)
def test_old_spellings_numbers_and_clearly_written_names_are_not_rewritten(text, doubts, writing):
    assert searched(frames_for(text, doubts), writing) == text


def test_the_language_models_chances_sum_to_one():
    model = shipped_language_model()
    state = model.start
    for symbol in encode("كتاب غريبظ")[0]:
        state, _ = model.step(state, symbol)
        assert sum(np.exp(-model.step(state, other)[1]) for other in set(CLASS_OF)) == pytest.approx(1, abs=0.06)


def test_only_the_doubtful_word_has_low_confidence_and_an_alternative():
    frames = frames_for("هذا نيت كبير", {"ن": ("ب", 0.3)})
    strip = Strip(np.full((HEIGHT, 4 * len(frames.symbols) - 32), 255, np.uint8), left=0, scale=1)
    (first, doubtful, last), _ = words_of(best_path(frames), frames, strip, shipped_language_model())
    assert doubtful.confidence <= 0.7 and min(first.confidence, last.confidence) > 0.99
    assert doubtful.alternatives[0] == "بيت"
    assert first.alternatives == ()
    assert first.left >= doubtful.right > doubtful.left >= last.right


def test_an_unlikely_spelling_is_doubted_more_than_a_likely_one():
    def confidence(text, language):
        frames = frames_for(text, {"م": ("ه", 0.05)})
        strip = Strip(np.full((HEIGHT, 4 * len(frames.symbols) - 32), 255, np.uint8), left=0, scale=1)
        return words_of(best_path(frames), frames, strip, language)[0][0].confidence

    assert confidence("المظغنة", None) == confidence("المدينة", None) == pytest.approx(0.95)
    assert confidence("المظغنة", shipped_language_model()) < 0.8 < confidence("المدينة", shipped_language_model())
