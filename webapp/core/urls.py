from django.urls import path
from django.views.decorators.cache import never_cache
from django.views.i18n import JavaScriptCatalog, set_language
from drf_spectacular.views import SpectacularJSONAPIView

from webapp.core import views

urlpatterns = [
    path("language/", set_language, name="language"),
    path("i18n.js", never_cache(JavaScriptCatalog.as_view(packages=["webapp.core"])), name="catalogue"),
    path("api/docs/", views.api_reference, name="api-reference"),
]
api_urlpatterns = [path("schema/", SpectacularJSONAPIView.as_view(), name="schema")]
