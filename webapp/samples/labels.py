"""What a contributed sample may be labelled."""

from django.utils.translation import gettext_lazy as _

from ocr.letters import ARABIC
from ocr.script import POSITIONS, TATWEEL, normalize
from webapp.samples.errors import RefusedError
from webapp.samples.models import Kind
from webapp.samples.models.samples import TEXT_LENGTH

POSITION_NAMES = {"isolated": _("Alone"), "initial": _("Beginning"), "medial": _("Middle"), "final": _("End")}
LETTERS_IN: dict[str, list[str]] = {
    position: [form.letter for form in ARABIC if form.position == position] for position in POSITIONS
}


def checked_label(kind: str, text: str, position: str) -> str:
    label = " ".join(normalize(text).split())
    if kind == Kind.LETTER:
        if label.strip(TATWEEL) not in LETTERS_IN.get(position, ()):
            raise RefusedError("unknown_form", letter=ascii(label)[1:-1] if not label.isprintable() else label[:20])
        return label.strip(TATWEEL)
    if not 0 < len(label) <= TEXT_LENGTH or not label.replace("\u200c", "").replace("\u200d", "").isprintable():
        raise RefusedError("bad_line_text", limit=TEXT_LENGTH)
    return label
