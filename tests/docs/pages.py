"""The README and the pages under docs/, read as far as the checks need."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^(?: *<!-- needs: ([^\n]*) -->\n)? *```(\w*)\n(.*?)^ *```$", re.M | re.S)
CODE = re.compile(r"`([^`]+)`")
LINK = re.compile(r"\]\(([^)\s]+)\)")


@dataclass(frozen=True)
class Block:
    needs: str  # what it takes to run, from a comment above it; empty if nothing
    language: str
    text: str


class Page:
    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        self.path = path
        self.name = str(path.relative_to(TOP))
        self.blocks = [Block(needs, language, textwrap.dedent(body))
                       for needs, language, body in FENCE.findall(text)]
        self.body = FENCE.sub("", text)
        self.spans: list[str] = [" ".join(span.split()) for span in CODE.findall(self.body)]
        self.links: list[str] = LINK.findall(self.body)
        self.prose = " ".join(CODE.sub("", LINK.sub("]", self.body)).split())
        self.anchors = {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
                        for heading in re.findall(r"^#+ (.*)", self.body, re.M)}

    def commands(self) -> list[str]:
        """Each line of its shell blocks, and each span of code in its text."""
        lines = [line for block in self.blocks if block.language == "sh"
                 for line in block.text.splitlines()]
        return lines + self.spans

    def tables(self) -> list[list[list[str]]]:
        """The cells of each table's rows, without its headings."""
        return [[[cell.strip() for cell in row.strip("|").split(" | ")]
                 for row in table.splitlines()[2:]]
                for table in re.findall(r"(?:^\|.*\n)+", self.body, re.M)]


def read_pages() -> list[Page]:
    return [Page(path) for path in [TOP / "README.md", *sorted(TOP.glob("docs/**/*.md"))]]
