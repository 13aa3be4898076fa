"""`snakemake --logger fishref`: one progress bar in place of Snakemake's account of every job.

That account stays in Snakemake's log. Snakemake finds this plugin by the name of its package, and
loads it in every workflow, so it imports nothing heavy until it is used.
"""

import io
import logging
import os
import re
import sys
import threading
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

_WORTH_SAYING = ("Nothing to be done", "Unlock", "Report created", "Touching")
_SAID_ALREADY = re.compile(
    r"(?s)CalledProcessError.*fishref/runtime/client\.py|Job failed, going on"
    r"|Exiting because a job|Shutting down|At least one job did not"
)
_NO_ROOM = re.compile("No space left on device|Disk quota exceeded")
_FORMAT = "{n} of {total} steps, {elapsed}  {desc}"


class LogHandler(LogHandlerBase):
    """Prints what a user must see, and turns the rest into the bar."""

    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        if not hasattr(self, "filters"):  # the first version of the base class leaves this to us
            logging.Handler.__init__(self)
        self._bar: Any = None
        self._running: dict[int, str] = {}
        self._explained = ""
        self._ended = threading.Event()
        self._bars_setting = os.environ.get("TQDM_DISABLE")
        os.environ["TQDM_DISABLE"] = "1"  # for the workers, whose bars would cut across this one

    def _start_bar(self) -> None:
        from tqdm import tqdm

        is_terminal = sys.stderr.isatty()
        self._bar = tqdm(
            file=sys.stderr if is_terminal else io.StringIO(),
            bar_format="{percentage:3.0f}% |{bar:24}| " + _FORMAT if is_terminal else _FORMAT,
            leave=False,
            disable=False,
            dynamic_ncols=True,
            delay=0.1,  # it has no total yet
        )
        threading.Thread(target=self._tick, args=(is_terminal,), daemon=True).start()

    def _tick(self, is_terminal: bool) -> None:
        """A terminal's line is redrawn. A file gets a plain line, and only from a long run."""
        while not self._ended.wait(0.5 if is_terminal else 30):
            running = ", ".join(list(self._running.values())[:2])
            self._bar.set_description_str(running, refresh=is_terminal)
            if not is_terminal:
                print(self._bar, file=sys.stderr)

    def _follow(self, said: dict[str, Any]) -> None:
        event = said.get("event")
        if event == LogEvent.JOB_INFO:
            owner = list(dict(said.get("wildcards") or {}).values())[:1]
            self._running[said["jobid"]] = " ".join([*owner, said["rule_name"]])
        elif event in (LogEvent.JOB_FINISHED, LogEvent.JOB_ERROR):
            self._running.pop(said.get("job_id", said.get("jobid", -1)), None)
        elif event == LogEvent.PROGRESS:
            if self._bar is None:
                self._start_bar()
            self._bar.n, self._bar.total = said["done"], said["total"]
            if said["done"] == said["total"]:
                self._end_bar()

    def _words_for(self, record: logging.LogRecord) -> str:
        """What to print for a record, which is nothing for most."""
        text, said = record.getMessage(), vars(record)
        if self.common_settings.dryrun:
            return self.format(record)
        if _SAID_ALREADY.search(text):
            self._explained += text
            return ""
        if said.get("event") == LogEvent.JOB_ERROR:
            command = said.get("shellcmd")
            if command and command in self._explained:
                return ""
        if _NO_ROOM.search(text):
            return "fishref: The disk is full. Free some space, and run it again."
        is_shown = record.levelno > logging.INFO or text.startswith(_WORTH_SAYING)
        return self.format(record) if is_shown else ""

    def emit(self, record: logging.LogRecord) -> None:
        """Follow the jobs, and print the record if it is worth that."""
        self._follow(vars(record))
        words = self._words_for(record)
        if words not in ("", "None"):
            if self._bar is not None:
                self._bar.clear()
            print(words, file=sys.stdout if self.common_settings.stdout else sys.stderr, flush=True)

    def _end_bar(self) -> None:
        if self._bar is not None and not self._ended.is_set():
            self._ended.set()
            self._bar.clear()
            self._bar.close()

    def close(self) -> None:
        """Take the bar off the screen."""
        self._end_bar()
        if self._bars_setting is None:
            os.environ.pop("TQDM_DISABLE", None)
        super().close()
