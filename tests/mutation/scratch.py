"""A scratch copy of the tree, built with the library shared, so that a fault costs one compilation
and one link. Variants of the library are built beside it, and its sources are never changed."""
import json
import os
import re
import resource
import shlex
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from faults import Fault, digest

LIBRARY = "liboqc.so"
# These take too long to run for each fault, as do the window's tests. A fault that only they would
# catch counts as a survivor.
SLOW = {"avr", "avr-starter", "bring-up", "camera-commands", "first-run", "flash", "hood", "kill",
        "model", "photos", "real-bench", "starter-wires", "sync"}
MEMORY_BYTES = 8 << 30


@dataclass(frozen=True)
class Test:
    program: str
    function: str
    version: str  # changes with the test's text

    def __str__(self) -> str:
        return f"{self.program} {self.function} {self.version}"


@dataclass(frozen=True)
class Run:
    passed: bool
    cpu_seconds: float
    seconds: float


def output(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode != 0:
        raise SystemExit(f"{done.stdout[-4000:]}{done.stderr}\n{command[0]} failed in {folder}.")
    return done.stdout


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Scratch:
    def __init__(self, top: Path, folder: Path) -> None:
        self.source = folder / "source"
        self.build = self.source / "build"
        self.variant = folder / "variant"
        self._copy(top)
        if (top.parent / "shared").is_dir() and not (folder / "shared").is_symlink():
            (folder / "shared").symlink_to(top.parent / "shared")
        self.tests = self._build_tests()
        self._compilations = {
            os.path.relpath(self.build / entry["file"], self.source): entry
            for entry in json.loads((self.build / "compile_commands.json").read_text())}
        self._link = shlex.split(output(["ninja", "-t", "commands", "-s", LIBRARY], self.build))

    def _copy(self, top: Path) -> None:
        listed = output(["git", "ls-files", "-zco", "--exclude-standard"], top).split("\0")
        names = {name for name in listed if (top / name).is_file()}
        for name in names:
            content, copy = (top / name).read_bytes(), self.source / name
            if name == "meson.build":
                content = re.sub(rb"(?s)static(_library\(\s*'oqc',.*?)pic: true,", rb"shared\1",
                                 content)
            if not copy.exists() or copy.read_bytes() != content:
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
                shutil.copymode(top / name, copy)
        for copy in list(self.source.rglob("*.[ch]")):
            if self.build not in copy.parents and str(copy.relative_to(self.source)) not in names:
                copy.unlink()

    def _build_tests(self) -> list[Test]:
        if not (self.build / "build.ninja").exists():
            output(["env", "CC_LD=mold", "meson", "setup", "build", "-Dwerror=true",
                    "-Doptimization=0", "-Ddebug=false", "-Dc_args=-g1"], self.source)
        output(["ninja", "build.ninja"], self.build)
        windows = {path.stem.removeprefix("test-")
                   for path in self.source.glob("tests/ui/**/test-*.c")}
        programs = [test for test in self._introspect("tests")
                    if test["name"] not in SLOW | windows
                    and test["cmd"] == [str(self.build / f"tests/test-{test['name']}")]]
        files = {target["id"]: target["filename"][0] for target in self._introspect("targets")}
        # The mock devices hide /dev, so their tests keep their files on disk.
        self._mocking = {program["name"] for program in programs
                         if any("mock-kernel" in target for target in program["depends"])}
        needed = {os.path.relpath(files[target], self.build)
                  for program in programs for target in program["depends"]}
        output(["ninja", f"-j{max(1, (os.cpu_count() or 1) - 1)}", *needed], self.build)
        return [test for program in programs for test in self._list_tests(program["name"])]

    def _introspect(self, what: str) -> Any:
        return json.loads((self.build / f"meson-info/intro-{what}.json").read_text())

    def _list_tests(self, program: str) -> Iterator[Test]:
        listed = output([f"tests/test-{program}", "--list"], self.build)
        for function, path in dict.fromkeys(tuple(row.split()) for row in listed.splitlines()):
            text = (self.build / path).read_text().partition(f"START_TEST({function})")[2]
            yield Test(program, function, digest(text.partition("END_TEST")[0])[:8])

    def _build_variant(self, sources: dict[str, Path], flag: str) -> bool:
        """Builds the library with other text, or another flag, for some of its files."""
        objects = {LIBRARY: str(self.variant / LIBRARY)}
        for path, text in sources.items():
            entry = self._compilations[path]
            words = shlex.split(entry["command"].partition(" -MD ")[0].removeprefix("ccache "))
            made = objects[entry["output"]] = str(self.variant / f"{path.replace('/', '_')}.o")
            if subprocess.run([*words, "-w", flag, "-c", str(text), "-o", made], cwd=self.build,
                              capture_output=True).returncode != 0:
                return False
        output([objects.get(word, word) for word in self._link] + [flag], self.build)
        return True

    def _clear_variant(self) -> None:
        shutil.rmtree(self.variant, ignore_errors=True)
        self.variant.mkdir()

    def build_fault(self, fault: Fault) -> bool:
        """False if it does not compile."""
        self._clear_variant()
        lines = (self.source / fault.line.path).read_text().split("\n")
        lines[fault.line.number - 1] = fault.text
        (self.variant / "fault.c").write_text("\n".join(lines))
        return self._build_variant({fault.line.path: self.variant / "fault.c"}, "-g0")

    def build_counters(self, paths: list[str]) -> None:
        self._clear_variant()
        if not self._build_variant({path: self.source / path for path in paths}, "--coverage"):
            raise SystemExit("The scope does not compile with --coverage.")

    def take_counts(self) -> Iterator[tuple[str, int]]:
        """The lines that have run since the last call, as paths and numbers."""
        counts = list(self.variant.glob("*.gcda"))
        report = output(["gcov", "-t", *map(str, counts)], self.build) if counts else ""
        for part in report.split(f"0:Source:{self.source}/")[1:]:
            path = part[:part.index("\n")]
            for number in re.findall(r"^ *\d+\*?: *(\d+):", part, re.MULTILINE):
                yield path, int(number)
        for count in counts:
            count.unlink()

    def run(self, test: Test, variant: bool, cpu_seconds: float, seconds: float) -> Run:
        """Runs a test on the variant or on the true library. Past either limit it has failed."""
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_CPU, (int(cpu_seconds), int(cpu_seconds)))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        cpu_before, before = children_cpu_seconds(), time.monotonic()
        memory = None if test.program in self._mocking else "/dev/shm"
        with tempfile.TemporaryDirectory(dir=memory, ignore_cleanup_errors=True) as temporary:
            os.chmod(temporary, 0o755)
            environment = dict(os.environ, TMPDIR=temporary,
                               LD_LIBRARY_PATH=str(self.variant if variant else self.build))
            # Asked to end, Check ends the test and then its own process group.
            process = subprocess.Popen(
                [f"tests/test-{test.program}", test.function], cwd=self.build, env=environment,
                stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                start_new_session=True, preexec_fn=limit)
            try:
                process.wait(seconds)
            except subprocess.TimeoutExpired:
                pass
            finally:
                process.terminate()
                process.wait()
        return Run(process.returncode == 0, children_cpu_seconds() - cpu_before,
                   time.monotonic() - before)
