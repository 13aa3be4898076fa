"""The command of every job: `python -S -P client.py FILE THREADS [KEY=VALUE ...]`.

It asks the run's warm workers for the job that makes FILE. Outside a run it does that job itself.
It is run as a script and loads nothing that it can do without, since every job waits for it.
"""

import os
import signal
import socket
import sys

ADDRESS = "FISHREF_WORKERS"
"""The environment variable in which a run gives its port on this machine, and its password."""
DONE, FAILED = b"0", b"1"


def _do_it_here(file: str, threads: str, settings: list[str]) -> int:
    """Become `python -m fishref job`, of the copy of fishref that this file is part of."""
    import runpy
    import site
    from pathlib import Path

    site.main()
    if (library := str(Path(__file__).parents[2])) not in sys.path:
        sys.path.insert(0, library)
    sys.argv[1:] = ["job", file, "--threads", threads, "--config", *settings]
    runpy.run_module("fishref", run_name="__main__")
    return 0


def main(file: str, threads: str, *settings: str) -> int:
    """Give the job's exit status."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends this process without a traceback
    with socket.socket() as run:
        try:
            port, password = os.environ[ADDRESS].split()
            run.connect(("127.0.0.1", int(port)))
        except (KeyError, ValueError, OSError):
            return _do_it_here(file, threads, list(settings))
        try:
            run.sendall(f"{password} {threads} {file}\n".encode())
            return 0 if run.recv(1) == DONE else 1
        except OSError:  # the run was killed
            return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
