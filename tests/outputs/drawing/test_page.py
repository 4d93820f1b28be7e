"""The HTML page, in one Chromium."""

import base64
import csv
import math
import re
import time
from itertools import count, pairwise

import networkx as nx
import pytest

import dmlst
from dmlst.cli import main
from dmlst.graphs.labelled import Degrees, Plane
from dmlst.outputs import palette
from tests.outputs import plans
from tests.outputs.drawing.browsing import DESK, PHONE, Keys, Page, chromium

pytestmark = pytest.mark.slow

MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!--"
PLACES = {"Depot": (0, 0), MARKUP: (4, 1), "Café": (8, 0), "Café Nord": (4, 4), "far": (0, 4)}
ARCS = [("Depot", MARKUP), (MARKUP, "Café"), (MARKUP, "Café Nord"), ("far", "Café Nord")]
CHAIN = list(pairwise(f"site {i}" for i in range(300)))
ZIGZAG = {f"site {i}": (i % 20, i // 20) for i in range(300)}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    numbers = count()

    def show(graph, positions=None, screen=DESK, result=None, **question):
        path = tmp_path / f"{next(numbers)}.html"
        dmlst.draw(graph, result or dmlst.solve(graph, **question), path, positions)
        return Page(browser, path, screen)

    yield show
    assert browser.get_log("browser") == []


@pytest.fixture
def page(show):
    return show(ARCS, PLACES, root="Depot", reachable=True, cost=len)


@pytest.fixture
def valley(show):
    return show(plans.LINKS, plans.PLACES, result=plans.valley())


def test_a_click_shows_the_role_and_the_path_as_text(page):
    assert page.colour_at("Depot") == palette.ROOT
    page.point_at("Café").click().perform()
    assert (page["#name"].text, page["#facts"].text) == ("Café", "leaf\ncost 4, not paid")
    assert page.texts("#path li") == ["Depot", MARKUP, "Café"]
    page.point_at(MARKUP).click().perform()
    below = "2 children, 2 vertices below it in all"
    assert page["#facts"].text == f"relay\ncost {len(MARKUP)}\n{below}"
    assert page.texts("img") == []
    assert page.run("return performance.getEntriesByType('resource')") == []


def test_a_step_of_the_path_moves_the_view_and_keeps_the_path(page):
    page.point_at("Café").click().perform()
    page["#path li:nth-child(2) button"].click()
    assert page.place_of(MARKUP) == [0, 0]
    assert (page["#name"].text, page.texts("#path li")) == ("Café", ["Depot", MARKUP, "Café"])


def test_a_click_on_a_name_chooses_its_vertex(page):
    box, picture = page.names()["Café Nord"], page.box("#picture")
    x, y = box["right"] - 8 - picture["width"] / 2, box["top"] + 7 - picture["height"] / 2
    page.actions().move_to_element_with_offset(page["#picture"], x, y).click().perform()
    assert page["#name"].text == "Café Nord"


def test_dragging_moves_and_the_wheel_zooms_about_the_pointer(page):
    from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

    x, y = page.place_of(MARKUP)
    page.point_at(MARKUP).click_and_hold().move_by_offset(40, -30).release().perform()
    assert page.place_of(MARKUP) == [x + 40, y - 30]
    assert not page["#details"].is_displayed()
    east = page.place_of("Café")[0]
    origin = ScrollOrigin.from_element(page["#picture"], x + 40, y - 30)
    page.actions().scroll_from_origin(origin, 0, -300).perform()
    assert page.place_of(MARKUP) == pytest.approx([x + 40, y - 30], abs=3)
    assert page.place_of("Café")[0] > east + 100
    page["#fit"].click()
    assert page.place_of(MARKUP) == [x, y]


def test_the_keys_move_the_picture_and_choose(page):
    page.press(Keys.TAB)
    assert page.focused() == "picture" and page["#sight"].is_displayed()
    x, y = page.place_of("Café")
    page.press(Keys.RIGHT, Keys.DOWN)
    assert page.place_of("Café") == [x - 40, y - 40]
    page.press(Keys.RIGHT * (x // 40 - 1), Keys.DOWN * (y // 40 - 1), Keys.ENTER)
    assert (page["#name"].text, page.place_of("Café")) == ("Café", [0, 0])
    west = page.place_of("Depot")[0]
    page.press("+")
    assert page.place_of("Depot")[0] == pytest.approx(2 * west, abs=1)
    page.press("0", Keys.ESCAPE)
    assert page.place_of("Café") == [x, y] and not page["#details"].is_displayed()


def test_a_long_list_is_one_tab_stop(show):
    page = show(CHAIN, ZIGZAG)
    page.press(Keys.TAB * 5, "site 298", Keys.ENTER)
    assert len(page.texts("#path li")) == 299
    stops = []
    for _ in range(4):
        page.press(Keys.TAB)
        stops.append(page.focused())
    assert stops == ["site 0", "site 299", "by-hops", "download"]
    page.run("element('details').focus()")
    page.press(Keys.TAB, Keys.END, Keys.UP, Keys.ENTER)
    assert (page["#name"].text, page.place_of("site 297")) == ("site 298", [0, 0])


def test_a_search_forgives_what_a_keyboard_lacks(show):
    names = ["Łódź", "Tromsø", "O'Brien", "L’Aquila", "Straße", "Café", "Café Nord", "A–B"]
    page = show([("hub", name) for name in names])
    typed = ["lodz", "TROMSO", "o’brien", "l'aq", "strasse", "cafe", "cafe  n", "a-b"]
    for text, name in zip(typed, names, strict=True):
        page.find(text)
        assert (page["#name"].text, page.place_of(name)) == (name, [0, 0])
    page["#search"].send_keys("x")
    assert page.texts("#matches li") == ["No vertex has that name."]


@pytest.mark.parametrize("others", [1, 150])
def test_a_search_finds_a_site_that_is_not_reached(show, others):
    arcs = [("a", "b"), *((f"far {i}", "b") for i in range(others))]
    page = show(arcs, root="a", reachable=True)
    page["#search"].send_keys("far 0")
    assert page.texts("#matches li") == ["far 0 not reached"]
    page.press(Keys.DOWN, Keys.ENTER)
    assert page["#facts"].text == "not reached" + "\nnot in the picture" * (others > 1)


def test_a_site_in_a_crowd_or_at_a_shared_spot_stands_apart(show):
    places = {f"town {i}": (i % 6 / 100, i // 6 / 100) for i in range(36)}
    places |= {"hub": (500, 300), "twin": places["town 14"]}
    page = show([("hub", name) for name in places if name != "hub"], places)
    for name in ("town 8", "town 14", "twin"):
        page.find(name)
        assert page.place_of(name) == [0, 0] and name in page.names()
        near = {"town 7", "town 8", "town 14", "town 15", "town 20", "twin"} - {name}
        assert min(math.hypot(*page.place_of(other)) for other in near) >= 25
    page.point_at("town 14").click().perform()
    assert page["#name"].text == "town 14" and "at one spot with 1 other" in page["#facts"].text


def test_the_page_names_the_file_and_the_whole_question(browser, tmp_path):
    file, path = tmp_path / "<b>net.txt", tmp_path / "tree.html"
    file.write_text("a b\nb c\na d\nd c\nc e\n")
    question = ["--undirected", "--root", "a", "--require", "b", "--forbid", "d", "--reachable"]
    assert main(["solve", str(file), *question, "--draw", str(path)]) == 0
    page = Page(browser, path)
    source, *conditions = page.texts("#question li")
    assert "<b>net.txt" in source and "undirected" in source and str(tmp_path) not in source
    assert conditions == [
        "root: a",
        "required: b",
        "forbidden: d",
        "only what can be reached",
        "as few relays as possible",
    ]
    assert page["#verdict"].text == "optimal"


def test_a_stopped_run_is_not_proved(show):
    result = dmlst.Result(method="any", root="site 0", arcs=CHAIN, leaf_count=1, upper_bound=3)
    verdict = show(CHAIN, ZIGZAG, result=result)["#verdict"].text
    assert verdict == "not proved optimal; no plan has fewer than 297 relays"


def test_a_plan_shows_gateways_and_optional_and_unreached_sites(valley):
    assert valley["h1"].text == "cost 12.5, 3 relays, 3 hops, 1 not reached"
    assert valley.texts("#question li")[:4] == [
        "gateways: Hall, Pier",
        "forbidden: Farm",
        "optional: Hill, Spare",
        "at most 3 hops",
    ]
    roles = {
        "Hall": "gateway that relays",
        "Pier": "idle gateway",
        "Hill": "relay at an optional site",
    }
    roles |= {"Spare": "unused optional site", "Isle": "not reached", "Farm": "leaf, forbidden"}
    for name, role in roles.items():
        valley.point_at(name).click().perform()
        assert valley["#facts"].text.splitlines()[0] == role
        assert role.removesuffix(", forbidden") in valley.texts("#legend li")


def test_a_chosen_relay_shows_who_is_cut_off(valley, show):
    valley.find("hill")
    assert valley["#failure"].text == "If it fails, 3 targets are cut off"
    assert sorted(valley.texts("#cut-off li")) == ["=Quay", "Mill Lane", "Zürich"]
    valley["#fit"].click()
    rings = {name: valley.colour_at(name, 10) == palette.CUT_OFF for name in ("Zürich", "Farm")}
    assert rings == {"Zürich": True, "Farm": False}
    ring = show(nx.cycle_graph(4), root=0, survive=True, method="brute-force")
    for relay in ("1", "3"):  # one of them has a child, and the other stands in for it
        ring.find(relay)
        assert ring["#failure"].text == "If it fails, no target is cut off"


def test_colours_by_hops(valley):
    assert valley.texts("#hop-legend li") == ["hops:", "0", "1", "2", "3"]
    colours = [valley.colour_at(name) for name in ("Farm", "Mill Lane", "=Quay", "Zürich")]
    assert len(set(colours)) == 3 and colours[1] == colours[2] and colours[3] == palette.HOPS[-1]
    valley["#by-hops"].click()
    assert valley.colour_at("Mill Lane") == palette.BACKBONE
    assert not valley["#hop-legend"].is_displayed()


def test_the_scale_bar_is_true(valley, show):
    def metres_between(one, other):
        bar = valley.run("return scaleBar()")
        amount, unit = bar["text"].split()
        pixels = math.dist(valley.place_of(one), valley.place_of(other))
        return pixels / bar["pixels"] * float(amount) * {"m": 1, "km": 1000}[unit]

    for _ in range(2):  # the lengths on the WGS 84 ellipsoid
        assert metres_between("Hall", "Mill Lane") == pytest.approx(4464, rel=0.015)
        assert metres_between("Hall", "Farm") == pytest.approx(2228, rel=0.015)
        valley["#zoom-in"].click()
    assert show(ARCS[:3], PLACES).run("return scaleBar().text") == "1 unit"
    feet = Plane(PLACES)
    feet.metres = 0.3048
    assert show(ARCS[:3], feet).run("return scaleBar().text") == "0.2 m"
    assert show(ARCS[:3]).run("return plan.ruler") is None


def test_the_relays_are_sorted_and_downloaded_as_text(show, tmp_path):
    costs = {"=1+1": 10, '@a,"b"': 9, "Łódź 10": 0.5, "Łódź 9": 100, "end": 1}
    page = show(list(pairwise(costs)), cost=costs)
    assert page.texts("td:nth-child(4)") == ["4", "3", "2", "1"]
    page["th:nth-child(1) button"].click()
    assert page.texts("td:nth-child(1)")[2:] == ["Łódź 9", "Łódź 10"]
    for expected in (["100", "10", "9", "0.5"], ["0.5", "9", "10", "100"]):
        page["th:nth-child(2) button"].click()
        assert page.texts("td:nth-child(2)") == expected
    folder = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.command("Browser.setDownloadBehavior", folder)
    page["#download"].click()
    path, deadline = tmp_path / "relays.csv", time.monotonic() + 60
    while not (path.exists() and path.stat().st_size) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert list(csv.reader(path.read_text("utf-8-sig").splitlines())) == [
        ["relay", "cost", "hops", "cuts off", "role"],
        ["Łódź 10", "0.5", "2", "2", "relay"],
        ['\'@a,"b"', "9", "1", "3", "relay"],
        ["'=1+1", "10", "0", "4", "root"],
        ["Łódź 9", "100", "3", "1", "relay"],
    ]
    page["td button"].click()
    assert page["#name"].text == "Łódź 10"


def test_on_a_phone_a_tapped_match_comes_into_view(show):
    page = show(CHAIN, ZIGZAG, PHONE)
    assert page.run("return document.documentElement.scrollWidth") == PHONE["width"]
    page["#search"].send_keys("site 2")
    page.tap("#matches button")
    assert page["#name"].text == "site 2" and page.focused() == "details"
    assert all(map(page.is_in_view, ["#name", "#facts", "#path", "#picture"]))
    page.tap("#fit")
    x, y = page.place_of("site 19")
    box = page.box("#picture")
    middle, level = box["width"] / 2, box["top"] + box["height"] / 2
    page.touch(*([(middle, level), (middle + apart, level)] for apart in (40, 60, 80)))
    assert page.place_of("site 19") == pytest.approx([2 * x, 2 * y], abs=3)


def test_a_narrow_window_keeps_the_map_and_its_names_whole(page):
    for size in [(720, 700), (360, 640), (640, 340)]:
        page.resize(*size)
        picture, names = page.box("#picture"), page.names()
        assert names.keys() == PLACES.keys()
        for name, box in names.items():
            x, y = page.place_of(name)
            assert abs(x) < picture["width"] / 2 and abs(y) < picture["height"] / 2
            assert box["left"] >= 0 and box["right"] <= picture["width"]


def test_paper_has_the_map_in_proportion_and_all_relays(show):
    page = show(CHAIN, ZIGZAG)
    assert len(page.texts("tbody tr")) == 200
    count_rows = "window.rowsOnPaper = document.querySelector('tbody').rows.length"
    page.run(f"addEventListener('beforeprint', () => ({count_rows}))")
    before = page.place_of("site 0")
    assert base64.b64decode(page.browser.print_page()).startswith(b"%PDF")
    assert page.run("return rowsOnPaper") == 299 and page.place_of("site 0") == before
    page.command("Emulation.setEmulatedMedia", {"media": "print"})
    page.run("dispatchEvent(new Event('beforeprint'))")
    box, ratio = page.box("#picture"), page.run("return canvas.width / canvas.height")
    page.command("Emulation.setEmulatedMedia", {"media": ""})
    assert box["width"] / box["height"] == pytest.approx(ratio, rel=0.01)


def test_a_map_is_whole_across_the_antimeridian(show):
    places = Degrees({"Suva": (178.4, -18.1), "Taveuni": (180, -16.8), "Lau": (-178.8, -18.2)})
    page = show(list(pairwise(places)), places)
    west, middle, east = (page.place_of(name)[0] for name in places)
    assert (middle - west) / (east - west) == pytest.approx(1.6 / 2.8, abs=0.01)


def test_a_lone_vertex_and_a_plan_without_relays(show):
    page = show(nx.empty_graph(["only"]))
    page.point_at("only").click().perform()
    assert page["#facts"].text == "root"
    page = show(nx.path_graph(3), senders=[1], method="brute-force")
    assert (page["h1"].text, page.texts("tbody tr")) == ("0 relays, 1 hop", [])
    page.find("2")
    assert page.texts("#path li") == ["1", "2"] and page.texts("#legend li")[0] == "sender"


def test_a_large_page_stays_small_and_lays_out_few_rows(show, tmp_path):
    n = 20_000  # on a path, the relays' failures cut off n² / 2 vertices in all
    page = show(list(pairwise(range(n))), {v: (v % 200, v // 200) for v in range(n)})
    text = (tmp_path / "0.html").read_text("utf-8")
    assert len(text) < 90 * n and not re.search(r"://|<link|<img|<script[^>]* src", text)
    page.find("10000")
    assert page["#failure"].text == "If it fails, 9,999 targets are cut off"
    assert page.run("return document.querySelectorAll('li, tr').length") < 2000
