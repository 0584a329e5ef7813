from django.apps import AppConfig


class RecognizersConfig(AppConfig):
    name = "webapp.recognizers"

    def ready(self) -> None:
        from webapp.recognizers.active import letter_base
        from webapp.samples.live import provide_active_base

        provide_active_base(letter_base)
