"""The HTML page, in Chromium."""

import re
import shutil

import pytest

import dmlst

webdriver = pytest.importorskip("selenium.webdriver")
BROWSER, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!--"
PLACES = {"Depot": (0, 0), MARKUP: (4, 1), "Café": (8, 0), "Café Nord": (4, 4), "far": (0, 4)}
ARCS = [("Depot", MARKUP), (MARKUP, "Café"), (MARKUP, "Café Nord"), ("far", "Café Nord")]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "tree.html"
    dmlst.draw(ARCS, dmlst.solve(ARCS, "Depot", reachable=True, cost=len), path, PLACES)
    return path


@pytest.fixture(scope="module")
def browser():
    if not (BROWSER and DRIVER):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = BROWSER
    for word in ("--headless", "--no-sandbox", "--window-size=1000,700"):
        options.add_argument(word)
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as browser:
        yield browser


class Page:
    def __init__(self, browser):
        self.browser = browser

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        return [found.text for found in self.browser.find_elements("css selector", selector)]

    def place_of(self, name):
        """Relative to the middle of the canvas."""
        script = """const v = tree.names.indexOf(arguments[0]);
            return [screenX(v) - canvas.clientWidth / 2, screenY(v) - canvas.clientHeight / 2]"""
        return [round(value) for value in self.browser.execute_script(script, name)]

    def point_at(self, name):
        actions = webdriver.ActionChains(self.browser, duration=0)
        return actions.move_to_element_with_offset(self["canvas"], *self.place_of(name))


@pytest.fixture
def page(browser, path):
    browser.get(path.as_uri())
    yield Page(browser)
    assert browser.get_log("browser") == []


def test_the_page_is_self_contained(path):
    assert not re.search(r"://|<link|<img|<script[^>]* src", path.read_text(encoding="utf-8"))


def test_a_click_shows_the_role_and_the_path_as_text(page):
    page.point_at("Café").click().perform()
    assert (page["#name"].text, page["#facts"].text) == ("Café", "leaf\ncost 4, not paid")
    assert page.texts("#path li") == ["Depot", MARKUP, "Café"]
    page["#path li:nth-child(2) button"].click()
    assert (
        page["#facts"].text == f"relay\ncost {len(MARKUP)}\n2 children, 2 vertices below it in all"
    )
    assert page.texts("img") == []
    page["#fit"].click()
    page.point_at("far").click().perform()
    assert page["#facts"].text.startswith("not reached")


def test_the_root_is_painted_where_it_is_clicked(page):
    script = """const [x, y] = [screenX(root), screenY(root)].map((z) => z * devicePixelRatio);
        return [...pen.getImageData(x, y, 1, 1).data]"""
    assert page.browser.execute_script(script) == [0xE6, 0x39, 0x46, 0xFF]
    page.point_at("Depot").click().perform()
    assert page["#facts"].text.startswith("root")


def test_a_search_ignores_case_and_accents_and_goes_to_the_best_match(page):
    page["#search"].send_keys("cafe")
    assert page.texts("#matches li") == ["Café", "Café Nord"]
    page["#search"].send_keys(webdriver.Keys.ENTER)
    assert (page["#name"].text, page.place_of("Café")) == ("Café", [0, 0])
    page["#search"].send_keys("x")
    assert page.texts("#matches li") == ["No vertex has that name."]


def test_dragging_moves_and_the_wheel_zooms_about_the_pointer(page):
    from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

    x, y = page.place_of(MARKUP)
    page.point_at(MARKUP).click_and_hold().move_by_offset(40, -30).release().perform()
    assert page.place_of(MARKUP) == [x + 40, y - 30]
    assert not page["#details"].is_displayed()
    east = page.place_of("Café")[0]
    origin = ScrollOrigin.from_element(page["canvas"], x + 40, y - 30)
    webdriver.ActionChains(page.browser).scroll_from_origin(origin, 0, -300).perform()
    assert page.place_of(MARKUP) == pytest.approx([x + 40, y - 30], abs=3)
    assert page.place_of("Café")[0] > east + 100
    page["#fit"].click()
    assert page.place_of(MARKUP) == [x, y]
