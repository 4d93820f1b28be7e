"""Chromium, and the page in it as a reader meets it."""

import os
import shutil
from contextlib import contextmanager

import pytest

webdriver = pytest.importorskip("selenium.webdriver")
Keys = webdriver.Keys
DESK = {"width": 1100, "height": 700, "deviceScaleFactor": 1, "mobile": False}
PHONE = {"width": 375, "height": 667, "deviceScaleFactor": 2, "mobile": True}
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def chromium():
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for word in ["--headless", "--disable-gpu", *OFFLINE, *["--no-sandbox"] * is_root]:
        options.add_argument(word)
    options.add_argument("--window-size=1200,900")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


class Page:
    def __init__(self, browser, path, screen=DESK):
        self.browser, self.run = browser, browser.execute_script
        self.command = browser.execute_cdp_cmd
        self.command("Emulation.setDeviceMetricsOverride", screen)
        self.command("Emulation.setTouchEmulationEnabled", {"enabled": screen["mobile"]})
        browser.get(path.as_uri())

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.run(script, selector)

    def settle(self):
        """Waits for the next frame, and for a picture that was only moved to be painted anew."""
        self.browser.execute_async_script(
            """const check = () => canvas.style.transform ? setTimeout(check, 20) : arguments[0]();
            requestAnimationFrame(() => requestAnimationFrame(check))"""
        )

    def resize(self, width, height):
        self.command(
            "Emulation.setDeviceMetricsOverride", DESK | {"width": width, "height": height}
        )
        self.settle()

    def place_of(self, name):
        """Relative to the middle of the picture."""
        self.settle()
        script = """const v = plan.names.indexOf(arguments[0]);
            return [screenX[v] - view.width / 2, screenY[v] - view.height / 2]"""
        return [round(value) for value in self.run(script, name)]

    def colour_at(self, name, right=0):
        self.settle()
        script = """const v = plan.names.indexOf(arguments[0]), sharpness = devicePixelRatio;
            const [x, y] = [screenX[v] + arguments[1], screenY[v]].map((z) => z * sharpness);
            const copy = new OffscreenCanvas(1, 1).getContext("2d");
            copy.drawImage(canvas, -Math.round(x), -Math.round(y));
            return [...copy.getImageData(0, 0, 1, 1).data]"""
        return "#{:02x}{:02x}{:02x}".format(*self.run(script, name, right))

    def names(self):
        """The boxes of the names that are painted."""
        self.settle()
        return dict(self.run("return nameBoxes.map((box) => [plan.names[box.v], box])"))

    def actions(self):
        return webdriver.ActionChains(self.browser, duration=0)

    def point_at(self, name):
        return self.actions().move_to_element_with_offset(self["#picture"], *self.place_of(name))

    def press(self, *keys):
        self.actions().send_keys(*keys).perform()

    def find(self, text):
        self["#search"].clear()
        self["#search"].send_keys(text, Keys.ENTER)

    def focused(self):
        return self.run("return document.activeElement.id || document.activeElement.textContent")

    def box(self, selector):
        script = "return document.querySelector(arguments[0]).getBoundingClientRect()"
        return self.run(script, selector)

    def touch(self, *steps):
        """Each step has the places of the fingers."""
        for i, fingers in enumerate([*steps, []]):
            kind = "touchStart" if i == 0 else "touchMove" if fingers else "touchEnd"
            points = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(fingers)]
            self.command("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        self.settle()

    def tap(self, selector):
        box = self.box(selector)
        self.touch([(box["left"] + box["width"] / 2, box["top"] + box["height"] / 2)])

    def is_in_view(self, selector):
        script = """const box = document.querySelector(arguments[0]).getBoundingClientRect();
            return [box.top + 2, box.bottom - 2].every((y) =>
                document.elementFromPoint(box.left + 2, y)?.closest(arguments[0]))"""
        return self.run(script, selector)
