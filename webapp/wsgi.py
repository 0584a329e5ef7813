import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "webapp.settings")
application = get_wsgi_application()
import_module(settings.ROOT_URLCONF)  # before the server forks, so that no visitor waits for the views to load
