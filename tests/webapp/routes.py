"""Who may use each route. A new route needs one line here, under its audience.

Braces name a thing that `tests.fixtures.furnished` makes; all that has an owner is the owner's. JSON after a route
is sent with its writes, where an empty body would be refused before anyone asks who sent it.
"""

import json

ROLES = ("stranger", "guest", "other", "owner", "admin")

_ROUTES = {
    "stranger guest other owner admin": """
        /
        /healthz?only=database
        /language/
        /i18n.js
        /api/docs/
        /api/v1/schema/
        /accounts/guest/
        /accounts/sign-up/
        /accounts/sign-in/
        /accounts/sign-out/
        /accounts/reset/
        /accounts/reset/sent/
        /accounts/reset/{reset}/
        /admin/
        /documents/
        /documents/search/?q=سطر
        /draw/
        /contribute/
        /contribute/letters/
        /contribute/phrases/
        /contribute/paper/
        /contribute/validate/
        /contribute/coverage/
        /api/v1/recognize/letter/
        /api/v1/recognize/letter/explain/
        /api/v1/recognize/letter/presets/
        /api/v1/recognize/phrase/
    """,
    "guest other owner admin": """
        /api/v1/documents/
        /api/v1/documents/search/?q=سطر
        /api/v1/downloads/
    """,
    "other owner admin": """
        /accounts/profile/
        /accounts/password/
        /accounts/tokens/
        /accounts/delete/
        /contribute/mine/
        /contribute/mine/withdraw/
        /api/v1/samples/
        /api/v1/samples/consent/
        /api/v1/samples/prompts/
        /api/v1/samples/drawings/
        /api/v1/samples/sheets/ {"pages": 0}
        /api/v1/samples/scans/
        /api/v1/samples/queue/
    """,
    "other admin": """
        /api/v1/samples/{sample}/vote/ {"verdict": "right"}
    """,
    "owner": """
        /accounts/tokens/{token}/revoke/
        /documents/{document}/
        /documents/{document}/pages/1/stages/
        /contribute/paper/{scan}/
        /api/v1/jobs/{job}/
        /api/v1/downloads/{download}/
        /api/v1/downloads/{download}/file/
        /api/v1/samples/{sample}/
        /api/v1/samples/scans/{scan}/
        /api/v1/documents/{document}/
        /api/v1/documents/{document}/read/
        /api/v1/documents/{document}/retry/
        /api/v1/documents/{document}/cancel/
        /api/v1/documents/{document}/offer/
        /api/v1/documents/{document}/replacements/
        /api/v1/documents/{document}/replacements/{replacement}/
        /api/v1/documents/{document}/export/txt/
        /api/v1/documents/{document}/export/pdf/
        /api/v1/documents/{document}/pages/1/
        /api/v1/documents/{document}/pages/1/image/
        /api/v1/documents/{document}/pages/1/thumbnail/
        /api/v1/documents/{document}/pages/1/read/
        /api/v1/documents/{document}/pages/1/lines/
        /api/v1/documents/{document}/pages/1/lines/{line}/
        /api/v1/documents/{document}/pages/1/order/
        /api/v1/documents/{document}/pages/1/history/
        /api/v1/documents/{document}/pages/1/stages/
        /api/v1/documents/{document}/pages/1/stages/binarized/
        /api/v1/documents/{document}/pages/1/stages/letters/0/
    """,
    "admin": """
        /admin/site/
        /admin/people/
        /admin/people/{owner}/
        /admin/queue/
        /admin/queue/retry/
        /admin/queue/jobs/{job}/retry/
        /admin/queue/owners/{owner}/cancel/
        /admin/samples/
        /admin/samples/growth/
        /admin/samples/people/{owner}/
        /admin/data/
        /admin/data/imports/{import}/
        /admin/data/snapshots/new/
        /admin/data/snapshots/{snapshot}/
        /admin/train/
        /admin/versions/
        /admin/versions/{version}/
        /admin/compare/
        /admin/compare/{comparison}/
        /admin/compare/{comparison}/letters/
        /admin/compare/{comparison}/confusions/
        /admin/compare/{comparison}/distances/
        /admin/compare/{comparison}/samples/
        /api/v1/samples/{sample}/settle/
        /api/v1/samples/unsettled/
        /api/v1/samples/export/
        /api/v1/training/imports/
        /api/v1/training/imports/{import}/
        /api/v1/training/imports/{import}/accept/
        /api/v1/training/imports/{import}/refused/
        /api/v1/training/imports/{import}/cancel/
        /api/v1/training/imports/{import}/resume/
        /api/v1/training/sources/?kind=letters
        /api/v1/training/snapshots/
        /api/v1/training/snapshots/{snapshot}/
        /api/v1/training/snapshots/{snapshot}/cancel/
        /api/v1/training/snapshots/{snapshot}/resume/
        /api/v1/training/pictures/{picture}/
        /api/v1/training/options/
        /api/v1/training/uploads/
        /api/v1/training/versions/
        /api/v1/training/versions/{version}/
        /api/v1/training/versions/{version}/download/model/
        /api/v1/training/versions/{version}/distances/isolated/
        /api/v1/training/versions/{version}/warnings/
        /api/v1/training/versions/{version}/cancel/
        /api/v1/training/versions/{version}/resume/
        /api/v1/training/comparisons/
        /api/v1/training/comparisons/{comparison}/
        /api/v1/training/comparisons/{comparison}/table/
        /api/v1/training/comparisons/{comparison}/csv/
        /api/v1/training/comparisons/{comparison}/confusions/
        /api/v1/training/comparisons/{comparison}/samples/
        /api/v1/training/comparisons/{comparison}/cancel/
        /api/v1/training/comparisons/{comparison}/resume/
        /api/v1/training/promotions/
        /api/v1/training/promotions/{promotion}/rollback/
    """,
    "": """
        /accounts/setup/spent/
    """,
}


def routes(things):
    """Each route's address, the roles that may use it, and the body for its writes."""
    for audience, table in _ROUTES.items():
        for row in table.strip().splitlines():
            address, _, body = row.strip().partition(" ")
            yield address.format_map(things), audience.split(), json.loads(body or "{}")
