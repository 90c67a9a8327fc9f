"""Runs a page's shell blocks as printed, in one shell with a new home folder."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pages import Page

# A page that makes no first account has a reader who would type their PIN.
SIGN_IN = """echo 4711 >"$HOME/pin"
oqc user add qa1 --new-pin-file "$HOME/pin"
export OQC_USER=qa1 OQC_PIN_FILE=$HOME/pin
"""
REHEARSE = 'oqc() { command oqc --sim "$@"; }\n'
BENCHES = {"a bench": "carrier", "a starter bench": "starter"}


def run(page: Page, oqc: Path, bench: str = "") -> Iterator[str]:
    """With a `bench`, the blocks that need it run too, and all run on the virtual one.

    The lines of a text or json block after a shell block must be in the output."""
    blocks = [block for block in page.blocks if block.needs in ("", bench)]
    script = "".join(block.text for block in blocks if block.language == "sh")
    expected = [line for before, block in zip(page.blocks, page.blocks[1:])
                if before in blocks and before.language == "sh"
                and block.language in ("text", "json") for line in block.text.splitlines()]
    in_production = any("oqc " in line and "--sim" not in line for line in script.splitlines())
    if in_production and not bench and "--new-pin-file" not in script:
        script = SIGN_IN + script

    with tempfile.TemporaryDirectory() as home:
        Path(home, "build").symlink_to(oqc.parent)
        if bench:
            settings = Path(home, ".config/oqc-station/station.conf")
            settings.parent.mkdir(parents=True)
            settings.write_text(f"[virtual-bench]\nfixture = {BENCHES[bench]}\n")
            script = REHEARSE + script
        environment = {name: value for name, value in os.environ.items()
                       if not name.startswith(("XDG_", "OQC_", "LANG"))}
        environment.update(HOME=home, TMPDIR=home, LC_ALL="C.UTF-8",
                           PATH=f"{oqc.parent}:{os.environ['PATH']}")
        done = subprocess.run(["bash", "-euxo", "pipefail", "-c", script], cwd=home,
                              env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                              encoding="utf-8", start_new_session=True)
    if done.returncode != 0:
        yield f"status {done.returncode}, after:"
        yield from done.stderr.splitlines()[-5:]
        return
    printed = done.stdout.splitlines()
    yield from (f"it did not print: {line}" for line in expected if line and line not in printed)
