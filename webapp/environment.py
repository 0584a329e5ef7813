"""Where this installation keeps its things. The settings and the launcher both ask here; Django is not needed."""

import hashlib
import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from ocr.errors import WarraqError

PACKAGES = Path(__file__).resolve().parent.parent
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
_LONGEST_SOCKET_PATH = 100  # the kernel's limit is 104 bytes on macOS and 108 on Linux


def data_folder() -> Path:
    if named := os.environ.get("WARRAQ_DATA"):
        folder = Path(named).expanduser().resolve()
    elif (PACKAGES / "manage.py").exists():
        folder = PACKAGES / "data"
    else:
        folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "warraq"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "tmp").mkdir(exist_ok=True)
    except OSError as error:
        raise WarraqError(f"Cannot use {folder} as the data folder: {error.strerror}.") from error
    return folder


def secret_key() -> str:
    if given := os.environ.get("WARRAQ_SECRET_KEY"):
        return given
    path = data_folder() / "secret_key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            # A link appears whole or not at all, so processes that start together agree on one key.
            os.link(draft.name, path)
    return path.read_text().strip()


def broker_socket() -> Path:
    folder = data_folder() / "run"
    if len(os.fsencode(folder / "broker.sock")) > _LONGEST_SOCKET_PATH or not str(folder).isascii():
        folder = Path("/tmp") / f"warraq-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]}"
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.lstat().st_uid != os.getuid():
        raise WarraqError(f"{folder} belongs to another user, so the broker's socket cannot be kept private there.")
    return folder / "broker.sock"


def allow_host(host: str) -> None:
    """Let the site answer on the address that it was told to listen on, unless its names are already set."""
    if not os.environ.get("WARRAQ_URL") and host not in ("127.0.0.1", "localhost", "::1"):
        os.environ.setdefault("WARRAQ_ALLOWED_HOSTS", "*")
