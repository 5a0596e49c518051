"""What every question shares: its kind in results, and how `verify` treats kinds."""

import json

import pytest

ASKED = {
    "solve": ["solve"],
    "restricted": ["solve", "--among", "triangle.csv"],
    "respond": ["respond", "--leader", "1,1"],
    "chain": ["respond", "--outlets", "triangle.csv"],
    "rank": ["rank", "--sites", "triangle.csv"],
    "region": ["region"],
    "protect": ["protect", "--majority"],
    "curve": ["curve"],
}


@pytest.mark.parametrize("kind", ASKED)
def test_a_result_names_its_question(standoff, triangle, kind):
    result = standoff.json(*ASKED[kind], triangle, "-o", "r.json")
    assert (result["format"], result["question"]) == (1, kind)
    assert standoff.json("verify", triangle, "r.json")["accepted"]


def test_verify_refuses_a_question_that_it_does_not_know(standoff, triangle):
    result = standoff.json("solve", triangle) | {"question": "lottery"}
    message = standoff.refusal("verify", triangle, "-", input=json.dumps(result))
    assert '"lottery"' in message and "later release" in message


def test_a_reply_cannot_pass_for_a_best_site(standoff, triangle):
    result = standoff.json("respond", triangle, "--leader", "9,9") | {"question": "solve"}
    verdict = standoff.json("verify", triangle, "-", input=json.dumps(result), status=1)
    assert "proof is missing" in verdict["reason"]


def test_a_slip_in_an_option_is_told_before_the_file_is_read(standoff):
    assert "whole number" in standoff.refusal("curve", "absent.csv", "--samples", "many")
