"""A page in Chromium, alone in its folder and without a network."""

import shutil
from contextlib import contextmanager

import pytest


@contextmanager
def opened(page, folder):
    """Gives the tab. Any error, dialog or request for another file fails the test."""
    browser = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if browser is None:
        pytest.skip("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    alone, faults, requests = shutil.copy(page, folder / "page.html"), [], []
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=browser) as chromium,
    ):
        tab = chromium.new_page(offline=True)
        for event in ("requestfailed", "pageerror", "console", "dialog"):
            tab.on(event, lambda fault: faults.append(fault))
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto(alone.as_uri())
        yield tab
    assert faults == []
    assert [url for url in requests if not url.startswith("data:")] == [alone.as_uri()]
