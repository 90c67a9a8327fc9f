"""Checks the docs against the tree and the built program, and reports in TAP.

Usage: check_docs.py OQC

A shell block is run unless the line above it is <!-- needs: WHAT -->. One that needs "a bench" or
"a starter bench" is run on the virtual one.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import examples
import names
from pages import Page, read_pages


def checks(pages: list[Page], oqc: Path) -> Iterator[tuple[str, Iterator[str]]]:
    yield "links, anchors and pictures resolve", names.links(pages)
    yield "the files that pages name exist", names.paths(pages)
    yield "the pages that files name exist", names.pages_named_in_the_source()
    yield "commands and options exist", names.commands(pages, oqc)
    yield "each meter and pattern is listed", names.shipped(oqc)
    yield "buttons exist", names.buttons(pages)
    yield "the glossary is followed", names.glossary(pages, oqc)
    for page in pages:
        needs = {block.needs for block in page.blocks if block.language == "sh"}
        if "" in needs:
            yield f"{page.name} runs as printed", examples.run(page, oqc)
        for bench in sorted(needs & examples.BENCHES.keys()):
            yield f"{page.name} runs on the virtual bench", examples.run(page, oqc, bench)


def main() -> int:
    planned = list(checks(read_pages(), Path(sys.argv[1]).resolve()))
    failed = False
    print(f"1..{len(planned)}")
    for number, (name, check) in enumerate(planned, 1):
        faults = list(check)
        print(f"{'not ok' if faults else 'ok'} {number} - {name}", flush=True)
        for fault in faults:
            print(f"# {fault}")
        failed = failed or bool(faults)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
