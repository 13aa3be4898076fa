"""The run's end of the line on which `client.py` asks for jobs."""

import os
import secrets
import shlex
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

from fishref.runtime import client

_PYTHON = sys.executable
_LONGEST_REQUEST = 10_000


def _quoted(word: str) -> str:
    if os.name == "nt":  # a file's name there holds no quotation mark, and these guard & and ^
        return f'"{word}"'
    return shlex.quote(word)


def command(file: str, threads: int, settings: Mapping[str, object]) -> str:
    """The shell command for the job that makes `file`. `settings` are those of `--config`."""
    python, script = (_quoted(Path(path).as_posix()) for path in (_PYTHON, client.__file__))
    given = [f"{key}={value}" for key, value in settings.items()]
    return " ".join([python, "-S", "-P", script, _quoted(file), str(threads), *given])


class _Server(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 1024


def serve(do: Callable[[str, int], bool]) -> None:
    """Answer this process's jobs with `do(file, threads)`, which says whether the job succeeded."""
    password = secrets.token_hex(16)

    class Request(StreamRequestHandler):
        def handle(self) -> None:
            given, _, job = self.rfile.readline(_LONGEST_REQUEST).partition(b" ")
            if secrets.compare_digest(given, password.encode()):
                threads, _, file = job.decode().removesuffix("\n").partition(" ")
                answer = client.DONE if do(file, int(threads)) else client.FAILED
                with suppress(OSError):  # Ctrl-C has ended the client
                    self.wfile.write(answer)

    os.environ.pop(client.ADDRESS, None)  # a cluster's job inherits that of another machine
    with suppress(OSError):  # where nothing may listen, each job does its own work
        server = _Server(("127.0.0.1", 0), Request)
        Thread(target=server.serve_forever, daemon=True).start()
        os.environ[client.ADDRESS] = f"{server.server_address[1]} {password}"
