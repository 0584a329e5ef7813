"""The listening socket. The launcher holds it, so requests wait rather than fail while the web server restarts."""

import http.client
import os
import socket

from ocr.errors import WarraqError

_START_SECONDS = 120


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise WarraqError(f"{port} is not a port: choose one from 0 to 65535.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise WarraqError(f"Cannot listen on {host}:{port}: {cause}. Choose another with --port or --host.") from error


def address_of(listener: socket.socket) -> str:
    host, port = _reachable(listener)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def wait_until_answering(listener: socket.socket) -> None:
    connection = http.client.HTTPConnection(*_reachable(listener), timeout=_START_SECONDS)
    try:
        connection.request("GET", "/i18n.js", headers={"Host": "localhost"})
        connection.getresponse().read()
    except OSError as error:
        raise WarraqError("The web server did not start. Its own message is above.") from error
    finally:
        connection.close()


def _reachable(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()[:2]
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port
