import numpy as np
import pytest

torch = pytest.importorskip("torch", reason="training needs the train extra")

from ocr.lines.alphabet import ACCENTS, BLANK, SPACE, SYMBOLS, encode  # noqa: E402
from ocr.training.lines.batches import Batch  # noqa: E402
from ocr.training.lines.examples import Example  # noqa: E402
from ocr.training.lines.loss import line_loss  # noqa: E402

FRAMES = 30


def logits_of(symbols, sureness=20):
    """A network that writes each symbol on one frame in four, and no accent."""
    logits = torch.randn(FRAMES, len(SYMBOLS) + len(ACCENTS), generator=torch.manual_seed(0))
    path = [BLANK] * FRAMES
    path[1 : 4 * len(symbols) : 4] = symbols
    logits[range(FRAMES), path] += sureness
    logits[:, len(SYMBOLS)] += sureness
    return logits


def loss_of(logits, examples, between_lines=()):
    spans = [(FRAMES * index, FRAMES) for index in range(len(examples))]
    gaps = np.isin(np.arange(FRAMES * len(examples)), between_lines)
    return line_loss(logits.view(len(examples), FRAMES, -1), Batch(None, examples, spans, gaps))


@pytest.mark.parametrize("sureness", [0, 8, 14])
def test_the_loss_and_its_gradient_are_plain_ctcs_however_well_the_lines_are_read(sureness):
    labels = [encode(text)[0] for text in ("بسبب", "2000 11", "باب", "", "1" * 16)]  # the last does not fit
    logits = torch.stack([logits_of(label[:7], sureness) for label in labels]).requires_grad_()
    loss = loss_of(logits, [Example(None, label, None) for label in labels])
    scores = logits[..., : len(SYMBOLS)].log_softmax(2).transpose(0, 1)
    symbols, counts = torch.tensor([symbol for label in labels for symbol in label]), [len(label) for label in labels]
    plain = torch.nn.functional.ctc_loss(scores, symbols, [FRAMES] * 5, counts, reduction="sum", zero_infinity=True)
    assert loss.item() == pytest.approx(plain.item() / sum(counts), abs=1e-4)
    assert torch.allclose(*(torch.autograd.grad(value, logits)[0] for value in (loss, plain / sum(counts))), atol=1e-4)


def test_twins_with_different_marks_still_need_a_blank_between_them():
    example = Example(None, *encode("بَبِ"))
    apart, run_together = logits_of(example.symbols), logits_of(example.symbols)
    run_together[1:6] = run_together[1].clone()
    assert loss_of(apart, [example]) < 0.01 < 5 < loss_of(run_together, [example])


def test_a_mark_is_taught_only_by_a_label_that_shows_marks():
    symbols, accents = encode("كَتب")
    unmarked = logits_of(symbols)
    assert loss_of(unmarked, [Example(None, symbols, None)]) < 0.01
    assert loss_of(unmarked, [Example(None, symbols, accents)]) > 5


def test_a_space_between_two_lines_is_no_error():
    example = Example(None, *encode("من"))
    logits = logits_of([*example.symbols, SPACE])
    assert loss_of(logits, [example], range(8, FRAMES)) < 0.01 < 5 < loss_of(logits, [example])
