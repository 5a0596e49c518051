"""Pickles that releases have written must open for good. Add to `saved`, and never remake it."""

import pickle
from pathlib import Path

import pytest

import standoff

SAVED = {
    f"{path.stem}-{kind}": kept
    for path in sorted((Path(__file__).parent / "saved").glob("*.pickle"))
    for kind, kept in pickle.loads(path.read_bytes()).items()
}


@pytest.mark.parametrize("name", SAVED)
def test_a_pickle_opens_whole(name):
    kept = SAVED[name]
    for result in (kept["result"], pickle.loads(pickle.dumps(kept["result"]))):
        assert (str(result), result.to_json()) == (kept["text"], kept["json"])
        if isinstance(result, standoff.MarketResult):
            assert result.sides.tolist() == kept["sides"]
            assert result.plot().has_data()
            assert '"layers"' in result.map().html


def test_an_old_pickles_map_has_its_facts_and_overlays():
    page = SAVED["format1-respond"]["result"].map().html
    for text in ('"role": "wedge"', '"role": "optimal_region"', '"You keep"'):
        assert text.replace(": ", ":") in page.replace('": ', '":')
