"""Serving the app on this machine, from the current folder."""

import logging
import os
import shutil
import signal
import socket
import tempfile
import webbrowser
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from wendewerk.core.confinement import confine
from wendewerk.core.errors import InputError
from wendewerk.core.extras import import_extra
from wendewerk.core.files import prepare_folder

DEFAULT_PORT = 8050


def serve(port: int | None, browser: bool, tell: Callable[[str], None]) -> None:
    """Run until Ctrl-C. Without a `port`, a free one stands in if the usual one is taken."""
    for module in ("flask", "waitress"):
        import_extra(module, "app", "The app")
    root = Path.cwd().resolve()
    with ExitStack() as stack:
        listener = stack.enter_context(_listener(port))
        stack.callback(shutil.rmtree, _keep_inside(root), ignore_errors=True)

        from waitress.server import create_server

        from wendewerk.app.folder import Folder
        from wendewerk.app.guard import MAX_UPLOAD_BYTES
        from wendewerk.app.routes import create_app
        from wendewerk.app.runs import Runs
        from wendewerk.app.worker import Worker

        folder, (quick, slow), port = Folder(root), (Worker(root) for _ in range(2)), listener.getsockname()[1]
        for worker in (quick, slow):
            stack.callback(worker.cancel, for_good=True)
        app = create_app(folder, port, quick, Runs(folder, slow))
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(app, sockets=[listener], threads=8, max_request_body_size=MAX_UPLOAD_BYTES)

        def stop(*_: object) -> None:
            """The workers go first, or the server would wait for the requests that wait for them."""
            signal.signal(signal.SIGINT, signal.default_int_handler)
            for worker in (quick, slow):
                worker.cancel(for_good=True)
            raise KeyboardInterrupt

        signal.signal(signal.SIGINT, stop)
        tell(f"Wendewerk is at http://127.0.0.1:{port}, working in {root}. Stop it with Ctrl-C.")
        if browser:
            webbrowser.open(f"http://127.0.0.1:{port}")
        server.run()


def _listener(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listener(0)
        raise InputError(
            f"--port: cannot listen on {port} ({os.strerror(error.errno or 0)}). Choose another."
        ) from None


def _keep_inside(root: Path) -> str:
    """Confine all reading to the folder, and move every cache into it. Gives the folder for temporary files."""
    confine(root)
    from wendewerk.app.folder import OWN, Folder

    own = prepare_folder(Folder(root).path(OWN))
    temporary = tempfile.tempdir = tempfile.mkdtemp(dir=prepare_folder(own / "tmp"))
    caches = {"WENDEWERK_CACHE": "downloads", "NUMBA_CACHE_DIR": "compiled", "MPLCONFIGDIR": "plots"}
    for variable, name in caches.items():
        os.environ.setdefault(variable, str(own / name))
    os.environ["TMPDIR"] = temporary
    return temporary
