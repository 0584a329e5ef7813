from importlib import import_module

from django.apps import AppConfig


class DocumentsConfig(AppConfig):
    name = "webapp.documents"

    def ready(self) -> None:
        import_module("webapp.documents.cleanup")
