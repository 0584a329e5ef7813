from django import template

from ocr.letters import Form
from ocr.script import Position
from webapp.recognizers.wording import CHOICES, PRESET_NOTES

register = template.Library()


@register.filter
def joined(label: str, position: Position) -> str:
    """A letter with the strokes that show its position. A line has none."""
    return Form(label, position).shown


@register.filter
def choice_name(value: object) -> str:
    return str(CHOICES.get(str(value), value))


@register.filter
def preset_note(name: str) -> str:
    return str(PRESET_NOTES.get(name, ""))
