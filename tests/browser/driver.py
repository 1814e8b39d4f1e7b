"""Start the dashboard on loopback and drive it in Chromium. The benchmark uses this too."""

import io
import os
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlparse

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.inputs import ROOT
from tests.waiting import wait_until

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
LAPTOP, TABLET = (1366, 768), (820, 1180)
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serving(*flags, program=(sys.executable, "-m", "vshp"), cwd=ROOT):
    port = free_port()
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    command = [*program, "app", "--port", str(port), "--no-browser", *flags]
    server = subprocess.Popen(command, cwd=cwd, env=env, stdout=subprocess.DEVNULL)
    server.url = f"http://127.0.0.1:{port}"
    try:
        wait_until(lambda: server.poll() is not None or is_open(port))
        assert server.poll() is None, "the server didn't start"
        yield server
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        flags = ["--enable-unsafe-swiftshader", "--disable-quic"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        try:
            yield browser
        finally:
            browser.close()


class Tab:
    """A visitor with no network: requests to other hosts are noted and never sent."""

    def __init__(self, browser, size=LAPTOP, scheme="light"):
        viewport = {"width": size[0], "height": size[1]}
        self.context = browser.new_context(viewport=viewport, color_scheme=scheme)
        self.context.set_default_timeout(PATIENCE_MS)
        self.outside, self.script_errors = [], []
        self.context.route(
            lambda url: urlparse(url).hostname not in ("127.0.0.1", None), self._deny
        )
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))

    def _deny(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def open(self, url):
        self.page.goto(url)
        self.page.locator("h1.answer, [data-testid=stAlert]").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until the page's script has stayed finished for a moment."""
        calm = 0
        while calm < 3:
            self.page.wait_for_timeout(100)
            running = self.page.get_by_test_id("stApp").get_attribute("data-test-script-state")
            calm = calm + 1 if running == "notRunning" else 0
        return self

    @property
    def answer(self):
        return self.page.locator("h1.answer")

    @property
    def alerts(self):
        return self.page.get_by_test_id("stAlert")

    @property
    def map(self):
        return self.page.get_by_test_id("stDeckGlJsonChart")

    def headline(self, name):
        return self.page.locator(f"dl.headlines div:has(dt:text-is('{name}')) b")

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        expect(self.page).to_have_title(f"{title} · vshp")
        return self.settle()

    def click(self, name):
        self.page.get_by_role("button", name=name).first.click()
        return self.settle()

    def click_text(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        return self.settle()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input")).first

    def type(self, label, value, settle=True):
        field = self.field(label)
        field.fill(str(value))
        field.press("Enter")
        return self.settle() if settle else self

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label, exact=isinstance(label, str)).first
        box.scroll_into_view_if_needed()
        self.settle()  # a scroll that ends after the click would close the list again
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.page.keyboard.press("Escape")
        return self.settle()

    def upload(self, *paths, area="stMain"):
        self.page.get_by_test_id(area).locator("input[type=file]").first.set_input_files(paths)
        self.page.wait_for_timeout(500)
        return self.settle()

    def plan_with(self, *paths):
        self.go("Your data").upload(*paths).click("Plan with this data")
        expect(self.page).to_have_title("Plan · vshp")
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.page.get_by_role("button", name=name).first.click()
        return waiting.value.path().read_bytes()

    def map_pixels(self, colour):
        """The rows and columns of the map's pixels that are close to a colour."""
        picture = np.asarray(Image.open(io.BytesIO(self.map.screenshot())).convert("RGB"), int)
        return np.argwhere(np.abs(picture - list(bytes.fromhex(colour[1:]))).max(axis=2) < 28)
