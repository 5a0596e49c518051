"""Runs clang-tidy on the given sources, several to a translation unit.

Nearly all of clang-tidy's time goes on the standard headers, so this is several times faster than
a run for each file. Files whose private names clash are parted and tried again.

Usage: tidy.py BUILD_FOLDER SOURCE...
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BATCH_SIZE = 24
PRIVATE_NAME = re.compile(
    r"^(?:(?:class|struct|enum class) (\w+)|\w[^=(\n]* (\w+)(?:\(| =|;))", re.M
)

Flags = tuple[str, ...]


def compile_flags(build: Path) -> dict[Path, Flags]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        # Clang cannot read GCC's precompiled headers.
        words = shlex.split(re.sub(r"-include \S*cmake_pch\S*", "", entry["command"]))
        flags[Path(entry["file"]).resolve()] = tuple(words[1 : words.index("-o")])
    return flags


def private_names(source: Path) -> set[str]:
    """A guess at what the file's unnamed namespaces declare, which saves most second tries."""
    blocks = re.findall(r"^namespace \{$(.*?)^\}  // namespace$", source.read_text(), re.M | re.S)
    return {a or b for block in blocks for a, b in PRIVATE_NAME.findall(block)}


def batches(sources: list[Path], flags: Flags) -> list[tuple[Flags, list[Path]]]:
    found: list[tuple[list[Path], set[str]]] = []
    for source in sources:
        # Highway compiles such a file by including it again, so no two can share a unit.
        names = private_names(source) | set(re.findall("foreach_target|Fuzzer", source.read_text()))
        for members, taken in found:
            if len(members) < BATCH_SIZE and not names & taken:
                members.append(source)
                taken |= names
                break
        else:
            found.append(([source], names))
    return [(flags, members) for members, _ in found]


def tidy(flags: Flags, sources: list[Path]) -> bool:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.writelines(f'#include "{source}"  // NOLINT\n' for source in sources)
        unit.flush()
        options = [f"--config-file={ROOT}/.clang-tidy", f"--header-filter=^{re.escape(str(ROOT))}/"]
        command = ["clang-tidy", "--quiet", *options, unit.name, "--", *flags, "-w"]
        done = subprocess.run(command, capture_output=True, text=True)
    if "[clang-diagnostic-error]" in done.stdout and len(sources) > 1:
        blamed = set(re.findall(r"^(\S+):\d+:\d+: error: .*diagnostic-error", done.stdout, re.M))
        apart = [source for source in sources[1:] if str(source) in blamed] or sources[1::2]
        rest = [source for source in sources if source not in apart]
        return all([tidy(flags, rest), tidy(flags, apart)])
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    known = compile_flags(Path(sys.argv[1]))
    groups: dict[Flags, list[Path]] = {}
    for name in sys.argv[2:]:
        source = Path(name).resolve()
        # A file outside this build, such as a fuzzer, takes the flags of its nearest neighbour.
        # With none, it takes the library's.
        nearest = max(
            known,
            key=lambda other: (
                len(os.path.commonpath([source, other])),
                other.is_relative_to(ROOT / "src/solve"),
            ),
        )
        groups.setdefault(known[nearest], []).append(source)
    work = [batch for flags, sources in groups.items() for batch in batches(sources, flags)]
    work.sort(key=lambda batch: -len(batch[1]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(lambda batch: tidy(*batch), work))) else 1


if __name__ == "__main__":
    sys.exit(main())
