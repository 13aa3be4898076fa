"""Each assessment's traits, noted so that a run need not read a stock only to plan its jobs."""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from fishref.stages.stage import Traits
from fishref.steps.task import Task

_FOLDER = Path(".snakemake/fishref/traits")


def key_of(ingest: Task, raw_files: Mapping[str, str]) -> str:
    """A checksum of all that the reading of the assessment depends on."""
    return hashlib.sha256(
        json.dumps([ingest.settings, raw_files, ingest.code]).encode()
    ).hexdigest()


def recall(stock: str, key: str | None) -> Traits | None:
    """The traits that were noted under this key, or without one the last that were noted."""
    try:
        noted = json.loads((_FOLDER / f"{stock}.json").read_bytes())
        return Traits(**noted["traits"]) if key in (None, noted["key"]) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def remember(stock: str, key: str, traits: Traits) -> None:
    """Note them, if that is possible. Otherwise the next run reads the stock again."""
    with suppress(OSError):
        _FOLDER.mkdir(parents=True, exist_ok=True)
        text = json.dumps({"key": key, "traits": asdict(traits)})
        (_FOLDER / f"{stock}.json").write_text(text, encoding="utf-8")
