from django.contrib.auth import views as auth_views
from django.urls import URLPattern, path, reverse_lazy
from django.views.generic import RedirectView, TemplateView

from webapp.accounts.views import entry, manage, profile

_choose_password = auth_views.PasswordResetConfirmView.as_view(
    template_name="accounts/reset_confirm.html", post_reset_login=True, success_url=reverse_lazy("documents:list")
)

urlpatterns = [
    path("accounts/guest/", entry.become_guest, name="guest"),
    path("accounts/sign-up/", entry.sign_up, name="sign-up"),
    path("accounts/sign-in/", entry.SignIn.as_view(), name="sign-in"),
    path("accounts/sign-out/", auth_views.LogoutView.as_view(), name="sign-out"),
    path("accounts/setup/<slug:token>/", entry.setup, name="setup"),
    path("accounts/reset/", entry.PasswordReset.as_view(), name="reset"),
    path("accounts/reset/sent/", TemplateView.as_view(template_name="accounts/reset_sent.html"), name="reset-sent"),
    path("accounts/reset/<uidb64>/<token>/", _choose_password, name="reset-confirm"),
    path("accounts/profile/", profile.profile, name="profile"),
    path("accounts/password/", profile.change_password, name="password"),
    path("accounts/tokens/", profile.tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", profile.revoke_token, name="revoke-token"),
    path("admin/", RedirectView.as_view(pattern_name="accounts:site"), name="admin"),
    path("admin/site/", manage.site, name="site"),
    path("admin/people/", manage.people, name="people"),
    path("admin/people/<int:pk>/", manage.change_person, name="change-person"),
]
api_urlpatterns: list[URLPattern] = []
