"""solve, respond and verify, and their usage."""

import json
import math
import random
from decimal import Decimal

import pytest


def test_solve_gives_a_site_a_reply_and_a_proof(standoff, triangle):
    result = standoff.json("solve", triangle, "-R", 1)
    leader, follower = result["leader"], result["follower"]
    assert (result["format"], result["customers"], result["total_weight"]) == (1, 3, 3)
    assert (result["min_distance"], result["method"]) == (1, "fast")
    assert (leader["weight"], follower["weight"], leader["share"]) == (1, 2, 1 / 3)
    assert math.dist((leader["x"], leader["y"]), (follower["x"], follower["y"])) >= 1
    directions = result["proof"]["directions"]
    assert len(directions) in (2, 3)
    assert [sum(int(d[axis]) for d in directions) for axis in (0, 1)] == [0, 0]


def test_the_summary_says_where_what_and_that_it_is_proven(standoff, triangle):
    text = standoff.run("solve", triangle, "-R", 1).stdout
    assert text.startswith("Open at x ")
    for phrase in ("33.33%", "Rival takes   2", "Room to move", "Proven"):
        assert phrase in text


def test_respond_takes_a_negative_leader_and_gives_angles(standoff, triangle):
    result = standoff.json("respond", triangle, "--leader", "-1,-.5")
    assert (result["leader"]["x"], result["leader"]["y"]) == (-1, -0.5)
    assert (result["method"], result["follower"]["weight"]) == ("respond", 3)
    assert "proof" not in result
    assert result["best_angles"] == [result["covering_angle"]]
    assert result["wedge"] is not None


def test_weights_keep_digits_that_a_double_cannot_hold(standoff):
    table = standoff.file("c.csv", "x,y,weight\n0,0,9007199254740993\n4,0,9007199254740992.5\n")
    standoff.run("solve", table, "-o", "r.json")
    result = json.loads((standoff.folder / "r.json").read_text(), parse_float=Decimal)
    assert result["total_weight"] == Decimal("18014398509481985.5")
    assert result["leader"]["weight"] == 9007199254740993
    standoff.run("verify", table, "r.json")


def test_stats_and_quiet(standoff, triangle):
    done = standoff.run("solve", triangle, "--stats", "--quiet", "--json")
    stats = json.loads(done.stdout)["stats"]
    assert stats["read_seconds"] > 0 and stats["solve_seconds"] > 0
    assert done.stderr == ""


def test_notes_name_a_file_without_its_folder(standoff, demo):
    assert standoff.run("solve", demo).stderr.startswith("note: poland.csv: ")


def test_threads_do_not_change_the_output(standoff):
    rng = random.Random(1)
    # Enough rows that reading, projecting and solving are all split.
    rows = (f"{rng.gauss(19, 1):.6f},{rng.gauss(52, 1):.6f},{i % 97}\n" for i in range(150_000))
    table = standoff.file("c.csv", "lon,lat,weight\n" + "".join(rows))
    one, two = (standoff.json("solve", table, "-R", "20km", "--threads", n) for n in (1, 2))
    assert one == two


@pytest.mark.parametrize("command", [["solve"], ["respond", "--leader", "9,9"]])
def test_verify_accepts_a_saved_result(standoff, triangle, command):
    saved = standoff.run(*command, triangle, "-R", 1, "--json").stdout
    assert standoff.run("verify", triangle, "-", input=saved).stdout.startswith("Accepted")


def test_verify_reads_the_customers_as_the_result_did(standoff):
    table = standoff.file("c.csv", "a,b,c\n0,0,1\n4,0,2\n?,1,1\n0,3,4\n")
    flags = ["--x", "a", "--y", "b", "--weight", "c", "--skip-invalid"]
    assert standoff.json("solve", table, *flags, "-o", "r.json")["skipped"] == 1
    assert standoff.json("verify", table, "r.json")["accepted"] is True


@pytest.mark.parametrize(
    "alter",
    [
        lambda result: result["leader"].update(x=-7),
        lambda result: result.update(min_distance=4.5),
        lambda result: result.pop("proof"),
        lambda result: result["proof"].update(directions=[]),
        lambda result: result["follower"].update(weight=1),
        lambda result: result.update(total_weight=4),
    ],
    ids=["moved site", "altered R", "no proof", "empty proof", "follower", "total"],
)
def test_verify_rejects(standoff, triangle, alter):
    result = standoff.json("solve", triangle, "-R", 1)
    alter(result)
    verdict = standoff.json("verify", triangle, "-", input=json.dumps(result), status=1)
    assert verdict["accepted"] is False and verdict["reason"]


def test_verify_rejects_a_true_reply_to_a_worse_site(standoff, triangle):
    result = standoff.json("solve", triangle, "-R", 1)
    worse = standoff.json("respond", triangle, "-R", 1, "--leader", "9,9")
    result.update(leader=worse["leader"], follower=worse["follower"])
    assert (
        "Rejected"
        in standoff.run("verify", triangle, "-", input=json.dumps(result), status=1).stdout
    )


def test_a_result_in_the_first_format_still_opens(standoff, triangle):
    saved = """{"format": 1, "customers": 3, "total_weight": 3, "min_distance": 1, "method": "fast",
     "leader": {"x": 1, "y": 1, "weight": 1, "share": 0.3333333333333333, "slack": 1.5,
                "rounded": false},
     "follower": {"x": 1, "y": 0, "weight": 2, "share": 0.6666666666666666},
     "proof": {"directions": [["0", "-4"], ["-3", "0"], ["3", "4"]]}}"""
    assert standoff.json("verify", triangle, "-", input=saved)["accepted"] is True


@pytest.mark.parametrize(
    ("saved", "cause"),
    [
        ("Open at", "not valid JSON"),
        ('{"format": 2}', "later release"),
        ('{"leader": {"x": true}}', '"leader.x" must be a finite number'),
        ('{"leader": 1, "leader": 2}', "appears twice"),
        ("[" * 100, "nested more than 64"),
    ],
)
def test_verify_names_what_is_wrong_with_the_file(standoff, triangle, saved, cause):
    assert cause in standoff.refusal("verify", triangle, "-", input=saved)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "a command is needed"),
        (["solve"], "CUSTOMERS"),
        (["solve", "absent.csv"], "absent.csv: cannot read it: No such file"),
        (["solve", "."], "Is a directory"),
        (["solve", "triangle.csv", "--nonsense"], "--nonsense"),
        (["slove", "triangle.csv"], "Did you mean solve?"),
        (["solve", "triangle.csv", "--treads", "2"], "Did you mean --threads?"),
        (["solve", "triangle.csv", "-r", "2"], "Did you mean -R?"),
        (["solve", "triangle.csv", "--skip"], "Did you mean --skip-invalid?"),
        (["--json", "solve", "triangle.csv"], "options come after the command"),
        (["solve", "triangle.csv", "-R", "2", "km"], '"km" is one argument too many'),
        (["verify", "r.json", "triangle.csv"], "standoff verify triangle.csv r.json"),
        (["solve", "triangle.csv", "-R", "-1"], "negative"),
        (["solve", "triangle.csv", "-R", "nan"], "not a finite distance"),
        (["solve", "triangle.csv", "-R", "1km"], "--crs"),
        (["solve", "triangle.csv", "-R", "1furlong"], "unknown unit"),
        (["solve", "triangle.csv", "--method", "guess"], "fast, parametric"),
        (["solve", "triangle.csv", "--threads", "-2"], "--threads"),
        (["solve", "triangle.csv", "--crs", "Mars"], "Mars"),
        (["respond", "triangle.csv"], "--leader"),
        (["respond", "triangle.csv", "--leader", "1,inf"], "not a position"),
    ],
)
def test_bad_usage(standoff, triangle, arguments, cause):
    assert cause in standoff.refusal(*arguments)


@pytest.mark.parametrize("command", [[], ["solve"], ["respond"], ["verify"]])
def test_help_has_examples(standoff, command):
    assert "Examples:\n  standoff " in standoff.run(*command, "--help").stdout
