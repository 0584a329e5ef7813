from django.urls import path

from webapp.drawing import api, views

_STAGES = "documents/<uuid:pk>/pages/<int:number>/stages/"

urlpatterns = [path("draw/", views.draw, name="draw"), path(_STAGES, views.stages, name="stages")]
api_urlpatterns = [
    path("recognize/letter/", api.Letter.as_view(), name="letter"),
    path("recognize/letter/explain/", api.Explanation.as_view(), name="explain"),
    path("recognize/letter/presets/", api.EveryPreset.as_view(), name="presets"),
    path("recognize/phrase/", api.Phrase.as_view(), name="phrase"),
    path(_STAGES, api.PageStages.as_view(), name="stages"),
    path(f"{_STAGES}<slug:stage>/", api.StagePicture.as_view(), name="stage"),
    path(f"{_STAGES}letters/<int:index>/", api.PageLetter.as_view(), name="page-letter"),
]
