"""What to ask a writer for."""

import random
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from django.db.models import Count, QuerySet

from ocr.letters import Form
from webapp.accounts.models import User
from webapp.samples.coverage import coverage
from webapp.samples.models import Kind, Sample

Prompt = TypeVar("Prompt")

PHRASES = Path(__file__).with_name("phrases.txt").read_text("utf-8").splitlines()


def letter_prompts(user: User, count: int) -> list[Form]:
    """A draw that favours the scarce and the misread, and what this writer has not yet given."""
    forms, own = coverage(), _given(Sample.objects.filter(writer__user=user, kind=Kind.LETTER))
    fewest = min(each.accepted + each.pending for each in forms.values())
    needs = {}
    for form, each in forms.items():
        scarcity = (fewest + 2) / (each.accepted + each.pending + 2)
        errors = (each.tested - each.right + 0.2) / (each.tested + 2)
        needs[form] = (scarcity + 3 * errors) ** 2 / (1 + own[form])
    return _drawn(needs, count)


def phrase_prompts(user: User, count: int) -> list[str]:
    own = _given(Sample.objects.filter(writer__user=user, kind=Kind.LINE))
    return _drawn({phrase: 1 / (1 + 20 * own[phrase, ""]) for phrase in PHRASES}, count)


def _given(samples: QuerySet[Sample]) -> Counter[tuple[str, str]]:
    counts = samples.values_list("claimed", "position").annotate(Count("pk"))
    return Counter({(text, position): count for text, position, count in counts})


def _drawn(weights: Mapping[Prompt, float], count: int) -> list[Prompt]:
    """Each at most once, until all have been drawn."""
    drawn: list[Prompt] = []
    while len(drawn) < count:
        drawn += sorted(weights, key=lambda prompt: random.expovariate(weights[prompt]))
    return drawn[:count]
