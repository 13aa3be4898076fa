"""One progress bar in place of Snakemake's account of every job, which stays in its log."""

import io
import logging
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

_WORTH_SAYING = ("Nothing to be done", "Unlock", "Report created", "Touching")
_SAID_ALREADY = re.compile(
    "JobFailedError|Job failed, going on|Exiting because a job|Shutting down|At least one job did "
    "not"
)
_FORMAT = "{n} of {total} steps, {elapsed}  {desc}"


class _Display(logging.Filter):
    """Lets through what a user must see, and turns the rest into the bar."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: tqdm | None = None
        self._running: dict[int, str] = {}
        self._explained = ""
        self._lock, self._ended = threading.RLock(), threading.Event()

    def _tick(self) -> None:
        """A terminal's line is redrawn. A file gets a plain line, and only from a long run."""
        while not self._ended.wait(0.5 if sys.stderr.isatty() else 30):
            with self._lock:
                if self._bar is not None and not self._ended.is_set():
                    running = ", ".join(list(self._running.values())[:2])
                    self._bar.set_description_str(running, refresh=sys.stderr.isatty())
                    if not sys.stderr.isatty():
                        print(self._bar, file=sys.stderr)

    def _follow(self, event: str, record: logging.LogRecord) -> None:
        said = vars(record)
        if event == "job_info":
            owner = dict(said.get("wildcards") or {})
            self._running[said["jobid"]] = " ".join([*list(owner.values())[:1], said["rule_name"]])
        elif event in ("job_finished", "job_error"):
            self._running.pop(said.get("job_id", said.get("jobid", -1)), None)
        elif event == "progress":
            if self._bar is None:
                file = sys.stderr if sys.stderr.isatty() else io.StringIO()
                self._bar = tqdm(
                    total=said["total"],
                    file=file,
                    bar_format="{percentage:3.0f}% |{bar:24}| " * sys.stderr.isatty() + _FORMAT,
                    leave=False,
                    disable=False,
                    dynamic_ncols=True,
                )
                threading.Thread(target=self._tick, daemon=True).start()
            self._bar.n, self._bar.total = said["done"], said["total"]

    def filter(self, record: logging.LogRecord) -> bool:
        event, text = str(getattr(getattr(record, "event", ""), "value", "")), str(record.msg)
        with self._lock:
            self._follow(event, record)
            if _SAID_ALREADY.search(text):
                self._explained += text
                return False
            if event == "job_error" and any(
                str(log) in self._explained for log in vars(record).get("log") or ()
            ):
                return False
            is_shown = record.levelno > logging.INFO or text.startswith(_WORTH_SAYING)
            if is_shown and self._bar is not None:
                self._bar.clear()
            return is_shown

    def close(self) -> None:
        with self._lock:
            self._ended.set()
            if self._bar is not None:
                self._bar.close()


@contextmanager
def one_display() -> Iterator[None]:
    """Snakemake makes its handlers later, so the display joins the screen's at its first word."""
    display, logger = _Display(), logging.getLogger("snakemake.logging")

    def attach(_: logging.LogRecord) -> bool:
        for handler in logger.handlers:
            is_a_listing = any(getattr(each, "dryrun", False) for each in handler.filters)
            if handler.name == "DefaultStreamHandler" and not is_a_listing:
                handler.addFilter(display)
        return True

    logger.addFilter(attach)
    os.environ["TQDM_DISABLE"] = "1"  # for the workers, whose own bars would cut across this one
    try:
        yield
    finally:
        logger.removeFilter(attach)
        del os.environ["TQDM_DISABLE"]
        display.close()
