import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers import need

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    """One context, so that pages share a cache.

    Not for the session: Playwright's event loop would be in the way of other tests.
    """
    path = shutil.which("chromium") or shutil.which("google-chrome")
    need(path, "apt install chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path).new_context()


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    yield page
    page.close()
    assert faults == []
