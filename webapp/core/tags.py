"""Template tags that every template has without loading them."""

from contextlib import suppress

from django import template
from django.conf import settings
from django.template.context import RequestContext
from django.templatetags.static import static
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

register = template.Library()


@register.simple_tag
def icon(name: str, area: str = "core") -> SafeString:
    """A symbol from the area's icons.svg."""
    sprite = static(f"{area}/icons.svg")
    return format_html('<svg class="icon icon-{0}" aria-hidden="true"><use href="{1}#{0}"/></svg>', name, sprite)


@register.simple_tag(takes_context=True)
def nav_link(context: RequestContext, route: str, label: str) -> SafeString:
    """A link that is marked as current on its page and on those beneath it."""
    url, here = reverse(route), context.request.path
    current = here == url or (url != "/" and here.startswith(url))
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if current else "false", label)


@register.simple_tag(takes_context=True)
def from_each_area(context: RequestContext, name: str) -> SafeString:
    """Include `<area>/<name>` for every area that has such a template."""
    assert context.template is not None
    parts = []
    for area in settings.AREAS:
        with suppress(template.TemplateDoesNotExist):
            parts.append(context.template.engine.get_template(f"{area}/{name}").render(context))
    return mark_safe("".join(parts))
