from django.apps import AppConfig

from webapp.core.catalogues import compile_catalogues


class CoreConfig(AppConfig):
    name = "webapp.core"

    def ready(self) -> None:
        compile_catalogues()
