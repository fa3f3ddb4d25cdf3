"""A process that does one task at a time, so that the server stays responsive and a task can be cancelled."""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path
from queue import Queue
from typing import Any

from wendewerk.core.confinement import confine
from wendewerk.core.errors import InputError, ResultWarning, WendewerkError


class CancelledError(WendewerkError):
    """The user stopped the task."""


class Worker:
    """The server's end. The process starts at once, and again after it is cancelled or dies."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._turn, self._guard = folder, threading.Lock(), threading.Lock()
        self._cancelled: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._process = self._start()

    def call(self, task: str, *arguments: Any, tell: Callable[[str], object] = str) -> Any:
        """Wait for the outcome of a function in `tasks`. `tell` gets each line of progress."""
        with self._turn:
            with self._guard:
                if self._process.poll() is not None and not self._closed:
                    self._process = self._start()
                process = self._process
            assert process.stdin is not None
            assert process.stdout is not None
            try:
                pickle.dump((task, arguments), process.stdin)
                process.stdin.flush()
                while (message := pickle.load(process.stdout))[0] == "progress":
                    tell(message[1])
            except (EOFError, OSError, pickle.UnpicklingError):
                process.wait()
                if process is self._cancelled:
                    raise CancelledError("Cancelled.") from None
                raise WendewerkError("The run crashed, was killed or ran out of memory.") from None
        kind, content = message
        if kind != "done":
            raise (InputError if kind == "input" else WendewerkError)(content)
        return content

    def cancel(self, for_good: bool = False) -> None:
        """Stop whatever it is doing."""
        with self._guard:
            self._cancelled, self._closed = self._process, self._closed or for_good
            self._process.kill()
            self._process.wait()
            if not self._closed:
                self._process = self._start()

    def _start(self) -> "subprocess.Popen[bytes]":
        # -P keeps files in the working folder from being imported; the path keeps to this copy of the package.
        code = f"import sys; sys.path[:] = {[p for p in sys.path if p]!r}; from {__name__} import serve; serve()"
        pipe = subprocess.PIPE
        return subprocess.Popen([sys.executable, "-P", "-c", code], stdin=pipe, stdout=pipe, cwd=self._folder)


def serve() -> None:
    """The worker's end. It stops when the server does, even in the middle of a task."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints must not end up among the replies
    waiting: Queue[Any] = Queue()

    def send(kind: str, content: Any) -> None:
        replies.write(pickle.dumps((kind, content)))
        replies.flush()

    def listen() -> None:
        try:
            while True:
                waiting.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    class Progress(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            send("progress", record.getMessage())

    from wendewerk.app import tasks

    confine(Path.cwd())
    warnings.simplefilter("ignore", ResultWarning)  # they are shown with the result
    tasks.warm_up()
    threading.Thread(target=listen, daemon=True).start()
    log = logging.getLogger("wendewerk")
    log.addHandler(Progress())
    log.setLevel(logging.INFO)
    while True:
        task, arguments = waiting.get()
        try:
            send("done", getattr(tasks, task)(*arguments))
        except WendewerkError as error:
            send("input" if isinstance(error, InputError) else "failed", str(error))
        except Exception as error:
            traceback.print_exc()
            send("failed", f"{type(error).__name__}: {error}")
