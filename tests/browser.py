"""A page in Chromium, alone in its folder and without a network."""

import shutil
from contextlib import contextmanager


@contextmanager
def opened(chromium, page, folder):
    """Gives the tab. Any error, dialog or request for another file fails the test."""
    alone, faults, requests = shutil.copy(page, folder / "page.html"), [], []
    with chromium.new_page(offline=True) as tab:
        for event in ("requestfailed", "pageerror", "console", "dialog"):
            tab.on(event, lambda fault: faults.append(fault))
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto(alone.as_uri())
        yield tab
    assert faults == []
    assert [url for url in requests if not url.startswith("data:")] == [alone.as_uri()]
