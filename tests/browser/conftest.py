import os

import pytest

from tests.browser.driver import CHROMIUM, Tab, chromium, serving


@pytest.fixture(scope="package")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium isn't installed")
    with chromium() as running:
        yield running


@pytest.fixture(scope="package")
def server(browser):
    with serving() as running:
        yield running


@pytest.fixture
def new_tab(browser):
    tabs = []

    def make(**look):
        tabs.append(Tab(browser, **look))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.context.close()


@pytest.fixture
def tab(server, new_tab):
    return new_tab().open(f"{server.url}/?company=E_50_0")
