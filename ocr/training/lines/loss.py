"""CTC over characters whose probability is that of their symbol times that of their accent."""

from itertools import groupby

import torch
from torch import Tensor
from torch.nn.functional import ctc_loss
from torch.nn.utils.rnn import pad_sequence

from ocr.lines.alphabet import ACCENTS, BLANK, SPACE, SYMBOLS
from ocr.training.lines.batches import Batch
from ocr.training.lines.examples import Example

# Two columns follow the network's own.
_ANY_ACCENT = len(SYMBOLS) + len(ACCENTS)  # zeros, which leave the symbol's probability alone
_NOTHING = _ANY_ACCENT + 1  # the blank; between two lines a space too, since a wide gap within a line looks the same


def line_loss(logits: Tensor, batch: Batch) -> Tensor:
    """The mean loss of a character. A line with too few frames for its label counts for nothing."""
    scores = _scores(logits.float().flatten(0, 1), torch.from_numpy(batch.between_lines))
    classes, labels = zip(*map(_classes_and_label, batch.examples), strict=True)
    wanted = pad_sequence(list(classes), batch_first=True)
    starts, lengths = torch.tensor(batch.spans).T
    steps = torch.arange(int(lengths.max()))[:, None]
    frames = scores.index_select(0, (starts + steps).clamp(max=len(scores) - 1).flatten()).unflatten(
        0, (len(steps), -1)
    )
    of_symbols, of_accents = (frames.gather(2, wanted[..., part].expand(len(steps), -1, -1)) for part in (0, 1))
    chosen = of_symbols + of_accents
    counts = torch.tensor([len(label) for label in labels])
    losses = ctc_loss(chosen, torch.cat(labels), lengths, counts, reduction="none", zero_infinity=True)

    # PyTorch's CTC gradient assumes classes that sum to one, and adds exp(score) to each. This takes it off again.
    fits = lengths >= counts + torch.stack([(label[1:] == label[:-1]).sum() for label in labels])
    surplus = (chosen.exp() * ((steps < lengths) & fits)[..., None]).sum()
    return (losses.sum() - surplus + surplus.detach()) / counts.sum().clamp(min=1)


def _scores(logits: Tensor, between_lines: Tensor) -> Tensor:
    symbols, accents = (part.log_softmax(1) for part in logits.split_with_sizes([len(SYMBOLS), len(ACCENTS)], 1))
    blank = symbols[:, BLANK]
    nothing = torch.where(between_lines, torch.logaddexp(blank, symbols[:, SPACE]), blank)
    return torch.cat([symbols, accents, torch.stack([torch.zeros_like(blank), nothing], 1)], 1)


def _classes_and_label(example: Example) -> tuple[Tensor, Tensor]:
    """The (symbol, accent) score columns of each class that the line uses, the blank first, and the line in those."""
    accents = [len(SYMBOLS) + accent for accent in example.accents or ()] or [_ANY_ACCENT] * len(example.symbols)
    classes, label = {(_NOTHING, _ANY_ACCENT): 0}, []
    for symbol, run in groupby(zip(example.symbols, accents, strict=True), lambda character: character[0]):
        # Decoding tells twins only by the blank between them, and CTC demands it only where they are of one class.
        twins = list(run)
        shared = twins[0] if len(set(twins)) == 1 else (symbol, _ANY_ACCENT)
        label += [classes.setdefault(shared, len(classes))] * len(twins)
    return torch.tensor(list(classes)), torch.tensor(label, dtype=torch.long)
