"""Switching the site to another version, and back."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ocr.letters import load_recognizer
from ocr.options import Options
from webapp.accounts.models import User
from webapp.recognizers.errors import RefusedError
from webapp.recognizers.models import Comparison, Kind, Promotion, Version
from webapp.recognizers.services import versions, work
from webapp.recognizers.services.report import Report


def in_use(kind: str) -> Version:
    if promotion := Promotion.objects.standing(kind).first():
        return promotion.version
    return versions.all_versions().get(name=Options.recognizer if kind == Kind.LETTERS else kind)


def warnings_for(version: Version) -> list[str]:
    """The reasons not to promote it."""
    work.require_finished(version)
    current = in_use(version.kind)
    if version == current:
        raise RefusedError("conflict", _("The site already reads with this version."), 409)
    shared = Comparison.objects.filter(entrants__version=version).filter(entrants__version=current)
    latest = {each.snapshot_id: each for each in shared.exclude(finished_at=None).order_by("pk")}
    found = [warning for each in latest.values() for warning in _from_comparison(each, current, version)]
    if not latest:
        found.append(_("It has not been compared with %(name)s, which is in use.") % {"name": current.name})
    return found + (_from_codebooks(current, version) if version.kind == Kind.LETTERS else [])


def promote(version: Version, by: User | None = None, *, despite_warnings: bool = False) -> Promotion:
    if (warnings := warnings_for(version)) and not despite_warnings:
        raise RefusedError("promotion_warning", " ".join(warnings), 409)
    with transaction.atomic():
        latest = Promotion.objects.standing(version.kind).first()
        return latest if latest and latest.version == version else Promotion.objects.create(version=version, by=by)


@transaction.atomic
def roll_back(promotion: Promotion) -> Version:
    """Returns the version now in use. The promotion is named, so that a second click does not undo another."""
    if Promotion.objects.standing(promotion.version.kind).first() != promotion:
        raise RefusedError("conflict", _("Only the latest promotion can be rolled back."), 409)
    promotion.rolled_back_at = timezone.now()
    promotion.save()
    return in_use(promotion.version.kind)


def _from_comparison(comparison: Comparison, current: Version, version: Version) -> list[str]:
    report = Report(comparison, [comparison.entrants.get(version=each) for each in (current, version)])
    old, new = (error.value for error in report.overall.errors)
    facts = {"name": current.name, "snapshot": comparison.snapshot.name, "old": f"{old:.1f}", "new": f"{new:.1f}"}
    if new > old:
        return [_("It is worse than %(name)s on “%(snapshot)s”: %(new)s errors in a hundred, against %(old)s.") % facts]
    return [warning] if (warning := report.warning(report.entrants[1])) else []


def _from_codebooks(current: Version, version: Version) -> list[str]:
    old, new = (load_recognizer(versions.path_of(each)) for each in (current, version))
    found = []
    if lost := set(old.forms) - set(new.forms):
        facts = {"count": len(lost), "total": len(old.forms), "name": current.name}
        found.append(_("It lacks %(count)s of the %(total)s letter forms that %(name)s knows.") % facts)
    if old.can_learn and not new.can_learn:
        found.append(_("It is not a codebook, so it will not learn from accepted samples."))
    return found
