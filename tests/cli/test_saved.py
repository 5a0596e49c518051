"""Results that releases have written must open for good. Add to `saved`, and never remake it."""

from pathlib import Path

import pytest

SAVED = Path(__file__).parent / "saved"


@pytest.mark.parametrize("result", sorted(SAVED.glob("*.json")), ids=lambda path: path.stem)
def test_a_saved_result_is_still_accepted(standoff, result):
    verdict = standoff.json("verify", SAVED / "customers.csv", result)
    assert verdict["accepted"]
    assert verdict["checked"]
