"""The options of plans, and what is said when there is none."""

import json
from pathlib import Path

import pytest

from dmlst.cli import main

KINDS = {"g": "gateway", "h": "gateway", "m": "mast", "n": "mast", "b": "battery"}
LINKS = "g-m m-a m-b h-n n-a n-c a-c c-d"


def as_dot(links):
    vertices = dict.fromkeys(links.replace("-", " ").split())
    kinds = (f"{v} [kind={KINDS.get(v, 'house')} height={ord(v) - 100}]" for v in vertices)
    return f"graph {{ {' '.join(kinds)} {links.replace('-', ' -- ')} }}"


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(options, links=LINKS):
        Path("town.dot").write_text(as_dot(links))
        Path("empty").touch()
        words = ["solve", "town.dot", "--method", "tests.plans:by_trial", *options.split()]
        return main(words), *capsys.readouterr()

    return run


def test_conditions_choose_the_sets(solve):
    options = "--gateway kind=gateway --optional height>=9 --forbid kind=battery --hops 3 --json"
    status, out, _ = solve(options)
    fields = json.loads(out)
    assert (status, set(fields["relays"])) == (0, set("gmhnc"))
    assert (fields["root"], fields["roots"], fields["hops"]) == (None, ["g", "h"], 3)


def test_the_summary_names_the_worst_failure_and_the_weak_points(solve):
    assert (
        solve("--root g")[1]
        .splitlines()[2]
        .endswith("the worst failure, of 'm', cuts off 6 targets")
    )
    summary = solve("--gateway g --gateway h --survive")[1].splitlines()[0]
    assert summary.startswith("optimal: cost 6, 6 relays, 2 of 2 gateways, 3 hops; the worst")
    assert summary.endswith("weak points that no plan can avoid: 'm', 'c'")


@pytest.mark.parametrize(
    ("options", "more_links", "reason"),
    [
        ("--gateway g --hops 3", "", "cannot reach 'h', 'd' within 3 hops; 4 hops would do"),
        ("--hops 1", "", "within 1 hop; 2 hops would do"),
        ("--any-to-any --hops 3", "", "the sender 'g' cannot reach 'h', 'd' within 3 hops; 4 hops"),
        (
            "--gateway g --forbid c",
            "",
            "no forbidden vertex relaying, the gateway cannot reach 'd'",
        ),
        ("--gateway g", " x-y y-z", "1 island has no gateway: 3 vertices (with 'x')"),
        ("--gateway g --hops 3", " x-y", "cannot reach 'x', 'y', and 2 more not within 3 hops"),
        ("", " x-y", "no link joins these 2 islands: 8 vertices (with 'g'), 2 (with 'x')"),
        ("--optional m", " x-y", "the best root, 'g', cannot reach 'x', 'y'; no link joins"),
    ],
)
def test_why_there_is_no_plan(solve, options, more_links, reason):
    status, out, _ = solve(options, LINKS + more_links)
    assert status == 1 and out.startswith("infeasible: ") and reason in out


def test_reachable_says_which_targets_it_gives_up(solve):
    status, _, err = solve("--gateway g --hops 3 --reachable")
    assert status == 0 and "no plan reaches 2 targets: 'h', 'd'" in err
    fields = json.loads(solve("--any-to-any --reachable --forbid d --json", f"x-y {LINKS}")[1])
    assert (fields["status"], fields["unreached"]) == ("optimal", ["x", "y"])
    assert fields["hops"] == 4  # the forbidden 'd' is a sender too


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--hops 0", "--hops must be 1 or more"),
        ("--root g --gateway h", "--root and --gateway cannot go together"),
        ("--survive", "--survive needs --root"),
        ("--gateway z", "the gateway 'z' is not a vertex"),
        ("--optional colour=red", "no attribute 'colour'; they have 'kind', 'height'"),
        ("--optional kind>3", "compares numbers, but one kind is 'gateway'"),
        ("--optional height>tall", "not a number"),
        ("--gateway kind=tower", "--gateway kind=tower names no vertex"),
        ("--sender @empty", "names no vertex"),
        ("--any-to-any --optional kind!=x", "there is no target"),
        ("--hops 3 --at-least 2", "--at-least counts leaves"),
        ("--optional m --method simple", "'simple' takes no optional vertices"),
        ("--no-proof --certificate c", "cannot go with --no-proof"),
    ],
)
def test_a_bad_question(solve, options, message):
    status, out, err = solve(options)
    assert (status, out) == (2, "") and message in err


def test_an_option_that_is_given_again_is_warned_of(solve):
    assert "--root is given again, so 'h' replaces 'g'" in solve("--root g --root h")[2]
    assert "warning" not in solve("--root g --root g --forbid b --forbid d")[2]


def test_verbose_prints_events_and_the_ledger(solve):
    lines = solve("--verbose")[2].splitlines()
    assert any(line.endswith(" s  posing is done") for line in lines)
    assert {line.split()[0] for line in lines[-4:]} >= {"activity", "posing", "checking"}
