#!/usr/bin/env python3
"""Refuses circles of includes, among modules and among folders, folders that are heaps, and leaks
of the simulator.

A module is x.c with x.h and x-private.h. The simulator is for the folders named virtual/ and for
the tests: no other file may include it, directly or through headers.
"""
import graphlib
import re
import subprocess
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from pathlib import Path

MOST_C_FILES = 20
SIMULATOR = Path("drivers/sim")

Includes = dict[Path, list[Path]]


def read_includes() -> Includes:
    listing = subprocess.check_output(
        ["git", "ls-files", "-z", "-co", "--exclude-standard", "*.c", "*.h"], text=True
    )
    sources = {path for name in listing.split("\0") if (path := Path(name)).is_file()}
    includes = {}
    for source in sorted(sources):
        names = re.findall(r'^# *include *"([^"]+)"', source.read_text("utf-8"), re.MULTILINE)
        includes[source] = [Path(name) for name in names if Path(name) in sources]
    return includes


def module_of(path: Path) -> Path:
    return path.parent / path.stem.removesuffix("-private")


def folder_of(path: Path) -> Path:
    return path.parent


def find_circle(includes: Includes, group_of: Callable[[Path], Path]) -> Iterator[str]:
    arrows: dict[Path, dict[Path, str]] = defaultdict(dict)
    for source, headers in includes.items():
        for header in headers:
            if group_of(source) != group_of(header):
                arrows[group_of(source)][group_of(header)] = f"{source} includes {header}"
    try:
        graphlib.TopologicalSorter(arrows).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        steps = "".join(f"\n  {arrows[a][b]}" for a, b in zip(circle, circle[1:]))
        yield f"Includes go in a circle. Move what both sides need below them:{steps}"


def find_heaps(includes: Includes) -> Iterator[str]:
    counts = Counter(path.parent for path in includes if path.suffix == ".c")
    for folder, count in counts.items():
        if count > MOST_C_FILES:
            yield f"{folder}/ has {count} C files, and {MOST_C_FILES} is the most. Group them."


def may_know_simulator(path: Path) -> bool:
    top = path.parts[0]
    is_virtual = top in ("app", "ui") and "virtual" in path.parent.parts
    return is_virtual or top == "tests" or path.is_relative_to(SIMULATOR)


def find_leaks(includes: Includes) -> Iterator[str]:
    """Names the file in which each leak starts, and not all who include that one."""
    for source in includes:
        if may_know_simulator(source):
            continue
        ways = deque([source, header] for header in includes[source])
        seen = set()
        while ways:
            *_, header = way = ways.popleft()
            if header.is_relative_to(SIMULATOR):
                steps = " -> ".join(map(str, way))
                yield f"The simulator leaks out of the folders named virtual/: {steps}"
                break
            if may_know_simulator(header) and header not in seen:
                seen.add(header)
                ways.extend([*way, further] for further in includes[header])


def main() -> int:
    includes = read_includes()
    faults = [
        *find_circle(includes, module_of),
        *find_circle(includes, folder_of),
        *find_heaps(includes),
        *find_leaks(includes),
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
