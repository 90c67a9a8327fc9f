"""Finds every one-line fault that the scope allows, and orders them by a seed.

It reads C as clang-format lays it out. A fault is named by its function, its line's text and its
change, so neither a moved file nor an edit elsewhere changes its name or its rank.
"""
import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SWAPS = {
    " < ": " <= ", " <= ": " < ", " > ": " >= ", " >= ": " > ",
    " == ": " != ", " != ": " == ", " &&": " ||", " ||": " &&",
    " + ": " - ", " - ": " + ", " += ": " -= ", " -= ": " += ", " |= ": " = ", " &= ": " = ",
}
WORDS = {"TRUE": "FALSE", "FALSE": "TRUE", "true": "false", "false": "true",
         "MIN": "MAX", "MAX": "MIN"}
CHANGES = (
    [(re.escape(old), new) for old, new in SWAPS.items()]
    + [(rf"\b{old}\b", new) for old, new in WORDS.items()]
    + [(r"!(?!=)", ""), (r" [+-] 1\b(?!\.)", ""), (r"(?<= = )0(?=; \w+ <)", "1")]
)
CONDITION = re.compile(r" *(?:\} else )?if \((?!!)(.*)\)(?: \{)?$")
STATEMENT = re.compile(
    r" *((?:[\w*(][\w.>*()\[\]-]*(?: [-+|&]?= .*|\(.*\)|\+\+|--)|break|continue|return);)$")
# Memory is for the sanitizers to watch, and an assertion states what cannot happen.
NOT_LOGIC = re.compile(
    r"(free|unref|g_clear_pointer|g_clear_object|g_array_(sized_)?new|g_assert\w*|_if_fail)\(")
TEXT = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)


@dataclass(frozen=True)
class Line:
    path: str
    number: int
    function: str
    text: str
    code: str  # the text with its comments and strings blanked
    starts_statement: bool
    place: str  # the function and the text, and a count if the function has that text twice


@dataclass(frozen=True)
class Fault:
    line: Line
    text: str

    @property
    def name(self) -> str:
        return digest(f"{self.line.place}\n{self.text.strip()}")[:8]

    def __str__(self) -> str:
        line = self.line
        return (f"{self.name} {line.path}:{line.number} {line.function}\n"
                f"    - {line.text.strip()}\n    + {self.text.strip()}")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def read_scope(top: Path) -> list[str]:
    paths: list[str] = []
    for pattern in (top / "tests/mutation/scope.txt").read_text().splitlines():
        if pattern and not pattern.startswith("#"):
            found = sorted(str(path.relative_to(top)) for path in top.glob(pattern))
            if not found:
                raise SystemExit(f"scope.txt names {pattern}, which is gone. Give its new place.")
            paths += found
    return paths


def blank(match: re.Match[str]) -> str:
    return re.sub(r".", " " if match[0].startswith("/") else "_", match[0])


def read_lines(top: Path, path: str) -> Iterator[Line]:
    """The lines inside a file's functions."""
    source = (top / path).read_text()
    codes = [code.rstrip() for code in TEXT.sub(blank, source).split("\n")]
    seen: Counter[str] = Counter()
    function, inside, previous = "", False, ""
    for number, (text, code) in enumerate(zip(source.split("\n"), codes), 1):
        if code in ("{", "}"):
            inside = code == "{"
        elif not inside:
            heading = re.match(r"(?=\w).*?(\w+)\(", code)
            function = heading[1] if heading else function
        elif code:
            place = f"{function}: {text.strip()}"
            seen[place] += 1
            starts = previous.endswith((";", "{", "}", ")", ":", "else"))
            yield Line(path, number, function, text, code, starts, f"{place} #{seen[place]}")
        previous = code or previous


def changes(line: Line) -> Iterator[str]:
    text, code = line.text, line.code
    for pattern, new in CHANGES:
        for match in re.finditer(pattern, code):
            yield text[:match.start()] + new + text[match.end():]
    if (match_if := CONDITION.match(code)) and not re.search("[=!]=", code):
        start, end = match_if.span(1)
        yield f"{text[:start]}!({text[start:end]}){text[end:]}"
    if line.starts_statement and (statement := STATEMENT.match(code)):
        yield text[:statement.start(1)] + ";"


def draw(lines: list[Line], seed: int) -> list[Fault]:
    """All faults, each with the same chance of any place in the order."""
    faults = {fault.name: fault for line in lines if not NOT_LOGIC.search(line.code)
              for fault in (Fault(line, text) for text in changes(line))}
    return sorted(faults.values(), key=lambda fault: digest(f"{seed} {fault.name}"))
