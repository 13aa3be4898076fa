"""What fishref says in the terminal, in whatever encoding that has."""

import codecs
import io
import os
import sys
import unicodedata


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Greek letters by their names and dashes as hyphens, for a screen that has neither."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK SMALL LETTER"):
        spelt = name.split()[-1].lower()
    elif name.endswith(("DASH", "MINUS SIGN")):
        spelt = "-"
    else:
        spelt = letter.encode("ascii", "backslashreplace").decode()
    return spelt, error.start + 1


def keep_every_letter() -> None:
    """Write UTF-8 to files and pipes, where Windows would use a code page without β or 年."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="spell_out")


def say(message: str) -> None:
    """Print beside Snakemake's own messages."""
    print(message, file=sys.stderr, flush=True)


def complain(fault: object) -> None:
    """Print a fault, above the progress bar if there is one."""
    from tqdm import tqdm

    tqdm.write(f"\nfishref: {fault}\n", file=sys.stderr)
