"""Whatever the pages name must exist, and they keep to the glossary. Each check yields faults."""

import ast
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from pages import TOP, Page

SOURCES = [".ci", "app", "db", "debian", "docs", "drivers", "hardware", "patterns", "reports",
           "tests", "ui"]
GLOSSARY = TOP / "docs/reference/glossary.md"
CATALOGUE = TOP / "ui/po/zh_CN.po"


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def links(pages: list[Page]) -> Iterator[str]:
    """The package installs only the README and docs/, so no link may lead elsewhere."""
    anchors = {page.path: page.anchors for page in pages}
    installed = {*anchors, *TOP.glob("docs/images/*")}
    reached = {TOP / "README.md"}
    for page in [*pages, Page(TOP / "hardware/README.md")]:
        for link in page.links:
            name, _, anchor = link.partition("#")
            target = (page.path.parent / name).resolve() if name else page.path
            if target not in installed:
                yield f"{page.name}: {link} is no page or picture of the docs"
            elif anchor and anchor not in anchors.get(target, ()):
                yield f"{page.name}: {link} names no heading"
            elif target != page.path:
                reached.add(target)
    for path in sorted(installed - reached):
        yield f"nothing links to {path.relative_to(TOP)}"


def paths(pages: list[Page]) -> Iterator[str]:
    """A path starts at the top of the tree. In the developers' pages it may start further in."""
    tree = [f"/{path.relative_to(TOP)}/" for folder in SOURCES
            for path in [TOP / folder, *(TOP / folder).rglob("*")]]
    for page in pages:
        for word in (word for command in page.commands() for word in command.split()):
            if not re.fullmatch(r"[a-z.][a-z0-9./_-]*", word):
                continue
            if "/" in word and word.split("/")[0] in SOURCES:
                found = (TOP / word).exists()
            elif word.endswith((".c", ".h", ".ui", ".py")):
                found = any(path.endswith(f"/{word}/") for path in tree)
            else:
                continue
            if not found:
                yield f"{page.name}: there is no {word}"


def pages_named_in_the_source() -> Iterator[str]:
    files = [path for folder in SOURCES for path in (TOP / folder).rglob("*") if path.is_file()]
    for path in [TOP / "station", TOP / "meson.build", *files]:
        for name in re.findall(rb"docs/[\w/-]+\.md", path.read_bytes()):
            if not (TOP / name.decode()).exists():
                yield f"{path.relative_to(TOP)}: there is no {name.decode()}"


def commands(pages: list[Page], oqc: Path) -> Iterator[str]:
    """This also covers the commands that cannot be run here."""
    options = {name: set(rest.replace("=", "").split()) for name, _, rest in
               (line.partition(": ") for line in output(oqc, "help", "words").splitlines())}
    station = re.findall(r"^  (\w+)", output(TOP / "station", "--help"), re.M)
    for page in pages:
        for line in page.commands():
            for verb in re.findall(r"\./station (\w+)", line):
                if verb not in station:
                    yield f"{page.name}: there is no ./station {verb}"
            for call in re.findall(r"(?:^|\| |build/)oqc ([^#|>…]*)", line):
                words = re.sub(r"--(config|db|trace) \S+|--\S+", "", call).split()[:2]
                name = " ".join(words if " ".join(words) in options else words[:1]) or "help"
                if name not in options:
                    if not any(known.split()[:1] == words for known in options):
                        yield f"{page.name}: “{line}” is no command"
                elif unknown := set(re.findall(r"--[\w-]+", call)) - options[name]:
                    yield f"{page.name}: oqc {name} has no {', '.join(sorted(unknown))}"


def shipped(oqc: Path) -> Iterator[str]:
    """The stripes and the inverses are described as families."""
    for kind, page in ("dmm", "meters.md"), ("pattern", "patterns.md"):
        text = (TOP / "docs/reference" / page).read_text("utf-8")
        for name in re.findall(r"^([a-z0-9-]+)  ", output(oqc, kind, "list"), re.M):
            if f"`{name}`" not in text and not re.search(r"^(rows|columns)-|-inverse$", name):
                yield f"docs/reference/{page} does not list {name}"


def catalogue(keyword: str) -> list[str]:
    """The screens' and messages' texts: `msgid` for the English, `msgstr` for the Chinese."""
    entries = re.findall(rf'^{keyword}\S* ((?:".*"\n)+)', CATALOGUE.read_text("utf-8"), re.M)
    return [ast.literal_eval(f"({entry})") for entry in entries]


def buttons(pages: list[Page]) -> Iterator[str]:
    """In a guide, bold text that is no sentence is a label of the window."""
    labels = {text.replace("_", "").rstrip("…") for text in catalogue("msgid")}
    for page in pages:
        if page.path.parent.name == "guides":
            for bold in re.findall(r"\*\*([A-Z][\w ,→-]*)\*\*", page.prose):
                for label in bold.split(" → "):
                    if label.istitle() and label not in labels:
                        yield f"{page.name}: the window has no “{label}”"


def glossary(pages: list[Page], oqc: Path) -> Iterator[str]:
    *terms, rivals = Page(GLOSSARY).tables()
    chinese = catalogue("msgstr")
    for term, _, translations, *_ in (row for table in terms for row in table):
        for word in translations.rstrip(" |").split(", "):
            if not any(word in text for text in chinese):
                yield f"no screen says {word} for “{term}”"

    texts = [(page.name, page.prose) for page in pages if page.path != GLOSSARY]
    texts += [("ui/po/zh_CN.po", text.replace("_", "")) for text in catalogue("msgid") + chinese]
    # The names of commands stay as they were released.
    texts += [("the help", line) for line in output(oqc, "help", "man-page").splitlines()
              if not line.startswith(".")]
    for right, wrong in rivals:
        rival = re.compile(rf"(?<![a-z])({wrong.replace(', ', '|')})s?(?![a-z])", re.I)
        for place, text in texts:
            if found := rival.search(text):
                yield f"{place}: “{found[0]}” should be “{right}”"
