from importlib import import_module

from django.apps import AppConfig


class SamplesConfig(AppConfig):
    name = "webapp.samples"

    def ready(self) -> None:
        import_module("webapp.samples.withdrawal")
