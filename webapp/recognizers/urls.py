from django.urls import URLPattern, include, path

from webapp.recognizers.api import comparisons, data, versions
from webapp.recognizers.api.base import AdminView, job_control
from webapp.recognizers.services import work
from webapp.recognizers.views import comparisons as comparison_pages
from webapp.recognizers.views import data as data_pages
from webapp.recognizers.views import versions as version_pages

_COMPARISON = "admin/compare/<int:pk>/"
urlpatterns = [
    path("admin/data/", data_pages.overview, name="data"),
    path("admin/data/imports/<int:pk>/", data_pages.import_detail, name="import"),
    path("admin/data/snapshots/new/", data_pages.new_snapshot, name="new-snapshot"),
    path("admin/data/snapshots/<int:pk>/", data_pages.snapshot_detail, name="snapshot"),
    path("admin/train/", version_pages.train, name="train"),
    path("admin/versions/", version_pages.overview, name="versions"),
    path("admin/versions/<slug:name>/", version_pages.detail, name="version"),
    path("admin/compare/", comparison_pages.overview, name="compare"),
    path(_COMPARISON, comparison_pages.summary, name="comparison"),
    path(f"{_COMPARISON}letters/", comparison_pages.by_letter, name="by-letter"),
    path(f"{_COMPARISON}confusions/", comparison_pages.confusions, name="confusions"),
    path(f"{_COMPARISON}distances/", comparison_pages.distances, name="distances"),
    path(f"{_COMPARISON}samples/", comparison_pages.samples, name="samples"),
]


def _controls(route: str, view: type[AdminView]) -> list[URLPattern]:
    return [path(f"{route}{action.__name__}/", job_control(view, action)) for action in (work.cancel, work.resume)]


_routes = [
    path("imports/", data.ImportList.as_view()),
    path("imports/<int:pk>/", data.ImportDetail.as_view(), name="import"),
    path("imports/<int:pk>/accept/", data.AcceptImport.as_view()),
    path("imports/<int:pk>/refused/", data.RefusedRows.as_view(), name="refused"),
    *_controls("imports/<int:pk>/", data.ImportView),
    path("sources/", data.Sources.as_view()),
    path("snapshots/", data.SnapshotList.as_view()),
    path("snapshots/<int:pk>/", data.SnapshotDetail.as_view(), name="snapshot"),
    *_controls("snapshots/<int:pk>/", data.SnapshotView),
    path("pictures/<int:pk>/", data.MemberPicture.as_view(), name="picture"),
    path("options/", versions.TrainingOptions.as_view()),
    path("uploads/", versions.VersionUpload.as_view()),
    path("versions/", versions.VersionList.as_view()),
    path("versions/<slug:name>/", versions.VersionDetail.as_view(), name="version"),
    path("versions/<slug:name>/download/<slug:form>/", versions.VersionDownload.as_view(), name="download"),
    path("versions/<slug:name>/distances/<slug:position>/", versions.Distances.as_view()),
    path("versions/<slug:name>/warnings/", versions.PromotionWarnings.as_view()),
    *_controls("versions/<slug:name>/", versions.VersionView),
    path("comparisons/", comparisons.ComparisonList.as_view()),
    path("comparisons/<int:pk>/", comparisons.ComparisonDetail.as_view(), name="comparison"),
    path("comparisons/<int:pk>/table/", comparisons.Table.as_view()),
    path("comparisons/<int:pk>/csv/", comparisons.TableCsv.as_view(), name="csv"),
    path("comparisons/<int:pk>/confusions/", comparisons.Confusions.as_view()),
    path("comparisons/<int:pk>/samples/", comparisons.Samples.as_view()),
    *_controls("comparisons/<int:pk>/", comparisons.ComparisonView),
    path("promotions/", versions.PromotionList.as_view()),
    path("promotions/<int:pk>/rollback/", versions.RollBack.as_view()),
]
api_urlpatterns = [path("training/", include(_routes))]
