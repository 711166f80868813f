"""Listen on the loopback address, open the browser, and stop on ctrl-C."""

from __future__ import annotations

import contextlib
import errno
import logging
import socket
import sys
import threading
import time
import webbrowser

import waitress

from ...errors import InputError
from ...files import limits
from ...schema import Program
from ..options import Options
from .app import make_app
from .guard import LOOPBACK
from .opening import FilledForm
from .work import Work

_THREADS = 8
"""One calculates. The others wait for their turn, or tell its progress."""


def serve(program: Program, options: Options, first_form: FilledForm) -> None:
    """Serve the page until the user stops the program."""
    server = Server(program, options, first_form)
    # The main thread only waits, so that ctrl-C is heard at once and can end a long search.
    with contextlib.suppress(KeyboardInterrupt):
        print(server.address, flush=True)
        print(f"{program.title} is at that address. Press ctrl-C to stop it.", flush=True)
        if not options.no_browser:  # some browsers do not return until they are closed
            threading.Thread(target=_open_browser, args=[server.address], daemon=True).start()
        while True:
            time.sleep(60)
    server.stop()


class Server:
    """Answers requests in threads of its own, from when it is made."""

    def __init__(self, program: Program, options: Options, first_form: FilledForm) -> None:
        listener = _listen(options.port or 0)
        port = listener.getsockname()[1]
        self.address = f"http://{LOOPBACK}:{port}/"
        self._work = Work()
        server = waitress.create_server(
            make_app(program, options, first_form, self._work, port),
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=limits.FILE_BYTES + 1,  # the least size that it refuses
            channel_request_lookahead=1,  # or it would not see that a browser has given up
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests queue by design
        threading.Thread(target=server.run, daemon=True).start()

    def stop(self) -> None:
        """End any calculation, and refuse new ones. The threads end with the process."""
        self._work.stop()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        reason = "is taken" if error.errno == errno.EADDRINUSE else "is not open to this user"
        raise InputError(
            f"Port {port} {reason}. Give another with --port, or leave that out for a free one."
        ) from None


def _open_browser(address: str) -> None:
    if not webbrowser.open(address):
        print("No browser could be started. Open that address in one.", file=sys.stderr, flush=True)
