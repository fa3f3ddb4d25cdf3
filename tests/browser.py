"""Headless Chromium for the tests of pages. A test module imports the fixtures `chromium` and `visit`."""

import os
import shutil

import pytest

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def chromium():
    """The browser. Without one the test is skipped, except in CI, where it fails."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium is on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=found, args=["--no-sandbox"])
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """Opens an address and gives the page.

    The test fails if a page logs an error, opens a dialog or requests anything that does not start with its address.
    Such a request is never sent.
    """
    faults, contexts = [], []

    def open_page(address, viewport=DESKTOP, **options):
        def own(request):
            return request.url.startswith((address, "data:", "blob:"))

        contexts.append(context := chromium.new_context(viewport=viewport, **options))
        context.set_default_timeout(15_000)
        context.route("**/*", lambda route: route.continue_() if own(route.request) else route.abort())
        page = context.new_page()
        page.on("request", lambda request: own(request) or faults.append(f"request: {request.url}"))
        page.on("console", lambda message: message.type != "error" or faults.append(f"console: {message.text}"))
        page.on("pageerror", lambda error: faults.append(f"script: {error}"))
        page.on("dialog", lambda dialog: (faults.append(f"dialog: {dialog.message}"), dialog.dismiss()))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def scrolls_sideways(page):
    """Whether the page as a whole is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")
