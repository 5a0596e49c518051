"""The docstrings, the manual's snippets, the examples and the stub are true."""

import ast
import doctest
import importlib
import pkgutil
import re
import runpy
import subprocess
import sys

import numpy as np
import pytest

import standoff

MODULES = ["standoff", *(f"standoff.{m.name}" for m in pkgutil.iter_modules(standoff.__path__))]


def test_docstring_examples():
    names = {"standoff": standoff, "np": np}
    modules = map(importlib.import_module, MODULES)
    outcomes = [doctest.testmod(module, extraglobs=names) for module in modules]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) > 30


def test_every_function_has_an_example():
    for name in filter(str.islower, standoff.__all__):
        assert re.search(
            "Parameters.*Returns.*Examples.*>>>", getattr(standoff, name).__doc__, re.S
        )


def test_the_manuals_snippets(root, tmp_path, monkeypatch):
    manual = (root / "docs" / "python.md").read_text()
    (tmp_path / "demo").symlink_to(root / "demo")
    monkeypatch.chdir(tmp_path)
    session = "\n".join(re.findall("```pycon\n(.*?)```", manual, re.S))
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    )
    assert outcome.attempted > 5 and outcome.failed == 0
    recipe = (root / "examples" / "many_markets.py").read_text()
    assert recipe.partition('"""\n\n')[2] in manual


@pytest.mark.parametrize(
    ("example", "says", "writes"),
    [
        ("choose_site", "Accepted", ["site.geojson", "site.html", "site.png"]),
        ("robust_median", r"mean 1\.\d\d .* median 0\.[012]", ["median.png"]),
        ("committee_yolk", r"gets 1[3-9] of 25.*\n.*gets 1[0-2] of 25", ["yolk.png"]),
    ],
)
def test_worked_examples(example, says, writes, root, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", [example, str(tmp_path)])
    runpy.run_path(str(root / "examples" / f"{example}.py"), run_name="__main__")
    assert re.search(says, capsys.readouterr().out)
    assert sorted(path.name for path in tmp_path.iterdir()) == writes


def test_the_dask_recipe(root):
    recipe = root / "examples" / "many_markets.py"
    done = subprocess.run([sys.executable, recipe], capture_output=True, text=True, timeout=180)
    assert done.returncode == 0, done.stderr
    best_share = runpy.run_path(str(recipe))["best_share"]
    towns = np.random.default_rng(0).uniform(0, 100, (500, 2))
    shares = [best_share(seed, towns) for seed in range(100)]
    assert (
        f"100 scenarios: the best site keeps {min(shares):.1%} to {max(shares):.1%}" in done.stdout
    )


def test_the_stub_names_what_the_extension_has(root):
    def declared(body):
        nodes = (node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef))
        return {node.name: node for node in nodes}

    def public(value):
        return {name for name in dir(value) if not name.startswith("_")}

    body = ast.parse((root / "python" / "standoff" / "_core.pyi").read_text()).body
    stub = declared(body)
    constants = {node.target.id for node in body if isinstance(node, ast.AnnAssign)}
    assert {*stub, *constants} == public(standoff._core)
    assert set(declared(stub["Answer"].body)) == public(standoff._core.Answer)
