from django.urls import path

from webapp.documents import api, views

urlpatterns = [
    path("", views.home, name="home"),
    path("documents/", views.document_list, name="list"),
    path("documents/<uuid:pk>/", views.document_detail, name="detail"),
]

_PAGE = "documents/<uuid:pk>/pages/<int:number>/"
api_urlpatterns = [
    path("documents/", api.DocumentList.as_view(), name="list"),
    path("documents/<uuid:pk>/", api.DocumentDetail.as_view(), name="detail"),
    path("documents/<uuid:pk>/export/<slug:format_name>/", api.Export.as_view(), name="export"),
    path(_PAGE, api.PageDetail.as_view(), name="page"),
    path(f"{_PAGE}image/", api.PagePicture.as_view(), {"size": "image"}, name="image"),
    path(f"{_PAGE}thumbnail/", api.PagePicture.as_view(), {"size": "thumbnail"}, name="thumbnail"),
]
