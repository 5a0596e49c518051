"""Results that releases have written must open for good. Add to `saved`, and never remake it."""

from pathlib import Path

import pytest

SAVED = Path(__file__).parent / "saved"
# A result that was found with a table of costs or with streets needs that file again.
INPUTS = {
    "costs": [SAVED / "customers_with_ids.csv", "--costs", SAVED / "costs.csv"],
    "roads": [SAVED / "customers.csv", "--roads", SAVED / "roads.csv"],
}


@pytest.mark.parametrize("result", sorted(SAVED.glob("*.json")), ids=lambda path: path.stem)
def test_a_saved_result_is_still_accepted(standoff, result):
    inputs = INPUTS.get(result.stem.rpartition("_")[2], [SAVED / "customers.csv"])
    verdict = standoff.json("verify", *inputs, result)
    assert verdict["accepted"]
    assert verdict["checked"]
