"""The manual's links lead somewhere, and the tutorial prints what it says."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []


def test_the_tutorial(standoff):
    (standoff.folder / "demo").symlink_to(ROOT / "demo")
    blocks = re.findall("```console\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(), re.S)
    lines = "".join(blocks).replace("build/standoff", standoff.path).splitlines()
    script = "\n".join(line[2:] for line in lines if line.startswith("$ "))
    shown = {line for line in lines if not line.startswith("$ ")}
    printed = subprocess.check_output(["bash", "-ec", script], cwd=standoff.folder, text=True)
    assert len(shown) > 5 and shown - set(printed.splitlines()) == set()
