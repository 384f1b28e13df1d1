"""Serving the app to this computer alone."""

import logging
import secrets
import socket
import threading
from importlib import import_module
from pathlib import Path

from waitress.server import create_server

from gradekit import limits
from gradekit.app.site import create_site
from gradekit.app.state import AppState
from gradekit.errors import GradekitError
from gradekit.files.output import explaining_failures

LOOPBACK = "127.0.0.1"


class Server:
    """The app's web server, which listens as soon as it is made. A `port` of 0 is any free one."""

    def __init__(self, folder: Path, port: int = 0) -> None:
        if folder.is_file():
            raise GradekitError("this is a file. Give the folder that your exams are in.", at=folder)
        try:
            listener = socket.create_server((LOOPBACK, port))
        except OSError as error:
            raise GradekitError(
                f"port {port} cannot be used ({error.strerror}).", mend="another_port"
            ) from None
        with explaining_failures(folder):
            folder.mkdir(parents=True, exist_ok=True)
        self.state = AppState(folder.resolve(), secrets.token_urlsafe(24), listener.getsockname()[1])
        # A page of figures asks for many at once, and that they wait their turn is no news.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            create_site(self.state),
            sockets=[listener],
            threads=6,
            max_request_body_size=limits.UPLOAD_BYTES,
            ident="gradekit",
        )

    @property
    def address(self) -> str:
        return f"http://{LOOPBACK}:{self.state.port}/?token={self.state.token}"

    def run(self) -> None:
        """Serve until interrupted, or told to quit. Work in hand is cancelled, and leaves nothing behind."""
        # A package that two threads import at once may be seen half made.
        import_module("sympy")
        threading.Thread(target=self._server.run, daemon=True).start()
        try:
            # In steps, since Windows does not interrupt a wait.
            while not self.state.quitting.wait(0.3):
                pass
        finally:
            self.state.jobs.cancel_all()
