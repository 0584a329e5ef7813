"""CTC over characters whose probability is that of their symbol times that of their accent."""

import torch
from torch import Tensor
from torch.nn.functional import ctc_loss, pad
from torch.nn.utils.rnn import pad_sequence

from ocr.lines.alphabet import ACCENTS, BLANK, DIGITS, SYMBOLS
from ocr.training.lines.batches import Batch
from ocr.training.lines.examples import Example

_ANY_ACCENT = len(SYMBOLS) + len(ACCENTS)  # a column of zeros, which leaves the symbol's probability alone


def line_loss(logits: Tensor, batch: Batch) -> Tensor:
    """The mean loss of a character."""
    flat = logits.float().flatten(0, 1)
    parts = [part.log_softmax(1) for part in flat.split_with_sizes([len(SYMBOLS), len(ACCENTS)], 1)]
    scores = pad(torch.cat(parts, 1), (0, 1))

    columns = [_columns(example) for example in batch.examples]
    wanted = pad_sequence(columns, batch_first=True)
    starts, lengths = torch.tensor(batch.spans).T
    steps = torch.arange(int(lengths.max()))[:, None]
    frames = scores.index_select(0, (starts + steps).clamp(max=len(scores) - 1).flatten()).unflatten(
        0, (len(steps), -1)
    )
    # Each character of a label gets a class of its own, so every target is simply 1, 2, 3, …
    chosen = sum(frames.gather(2, wanted[..., part].expand(len(steps), -1, -1)) for part in (0, 1))
    assert isinstance(chosen, Tensor)
    targets = torch.arange(1, max(wanted.shape[1], 2)).expand(len(columns), -1)
    counts = torch.tensor([len(column) - 1 for column in columns])
    losses = ctc_loss(chosen, targets, lengths, counts, reduction="none", zero_infinity=True)

    # PyTorch's CTC gradient assumes classes that sum to one, and adds exp(score) to each. This takes it off again.
    surplus = (chosen.exp() * ((steps < lengths) & (losses > 0))[..., None]).sum()
    return (losses.sum() - surplus + surplus.detach()) / counts.sum().clamp(min=1)


def _columns(example: Example) -> Tensor:
    """The (symbol, accent) score columns of the blank and then of each character."""
    columns = [(BLANK, _ANY_ACCENT)]
    for index, symbol in enumerate(example.symbols):
        # Decoding tells a doubled symbol only by the blank between. With one between all digits, that is well learned.
        if columns[-1][0] == symbol or {columns[-1][0], symbol} <= DIGITS:
            columns.append((BLANK, _ANY_ACCENT))
        columns.append((symbol, _ANY_ACCENT if example.accents is None else len(SYMBOLS) + example.accents[index]))
    return torch.tensor(columns)
