#!/usr/bin/env python3
"""Puts one-line faults into a scratch copy, one at a time, and counts those that a test catches."""
import argparse
import os
import re
import shelve
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

sys.dont_write_bytecode = True

from faults import Fault, Line, digest, draw, read_lines, read_scope  # noqa: E402
from scratch import Run, Scratch, Test  # noqa: E402

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent
SURVEY_SECONDS = 600


@dataclass
class Reach:
    """What a test does on the true code."""
    run: Run
    places: set[str]


@dataclass
class Trial:
    """What is known of a fault, for as long as its function stays the same."""
    killer: str = ""
    missed_by: set[str] = field(default_factory=set)


def survey(scratch: Scratch, lines: list[Line], known: "shelve.Shelf[Reach]") -> dict[Test, Reach]:
    new = [test for test in scratch.tests if str(test) not in known]
    at = {(line.path, line.number): line for line in lines}
    if new:
        print(f"Finding the lines that {len(new)} tests reach", file=sys.stderr)
        scratch.build_counters(sorted({line.path for line in lines}))
    for test in new:
        run = scratch.run(test, True, SURVEY_SECONDS, SURVEY_SECONDS)
        reached = {at[key].place for key in scratch.take_counts() if key in at}
        if run.passed:
            known[str(test)] = Reach(run, reached)
        else:
            print(f"Left out, as it fails without any fault: {test}", file=sys.stderr)
    return {test: known[str(test)] for test in scratch.tests if str(test) in known}


def kills(scratch: Scratch, test: Test, usual: Run) -> bool:
    """A failure counts only if the true code then passes, and the fault fails again."""
    def passes(faulty: bool) -> bool:
        return scratch.run(test, faulty, 2 + 3 * usual.cpu_seconds, 15 + 5 * usual.seconds).passed

    return not passes(True) and passes(False) and not passes(True)


def find_tests(fault: Fault, lines: list[Line], reaches: dict[Test, Reach]) -> list[Test]:
    """Those that reach its line, or else its function, or else any program that reaches its file.
    gcov misses parts of long statements, lines edited since, and processes that are killed."""
    def reaching(near: list[Line]) -> list[Test]:
        places = {line.place for line in near}
        return [test for test, reach in reaches.items() if places & reach.places]

    file = [line for line in lines if line.path == fault.line.path]
    programs = {test.program for test in reaching(file)}
    return (reaching([fault.line])
            or reaching([line for line in file if line.function == fault.line.function])
            or [test for test in reaches if test.program in programs])


def attack(scratch: Scratch, tests: list[Test], reaches: dict[Test, Reach], trial: Trial,
           patience: float) -> None:
    """Tries the last killer first, and then the cheapest."""
    tests.sort(key=lambda test: (str(test) != trial.killer, reaches[test].run.cpu_seconds))
    trial.killer = ""
    for test in tests:
        if str(test) in trial.missed_by:
            continue
        if kills(scratch, test, reaches[test].run):
            trial.killer = str(test)
            return
        trial.missed_by.add(str(test))
        patience -= reaches[test].run.cpu_seconds
        if patience <= 0:
            return


def read_equivalents() -> set[str]:
    return set(re.findall(r"^([0-9a-f]{8}) ", (HERE / "equivalents.txt").read_text(), re.MULTILINE))


def parse_arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="FAULT", help="try only these faults")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=220, help="how many faults (%(default)s)")
    parser.add_argument("--patience", type=float, default=float("inf"), metavar="SECONDS",
                        help="give a fault up after so much processor time; a later run goes on")
    parser.add_argument("--recheck", action="store_true", help="trust nothing of earlier runs")
    parser.add_argument("--scratch", type=Path, default=cache / "oqc-mutation", metavar="FOLDER",
                        help="holds the copy and what earlier runs found (%(default)s)")
    arguments = parser.parse_args()
    arguments.scratch = arguments.scratch.resolve()
    if arguments.scratch.is_relative_to(TOP):
        parser.error("the scratch folder must be outside the source tree")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    subprocess.run([TOP / "station", "install", "git", "mold"], check=True)
    scratch = Scratch(TOP, arguments.scratch)
    lines = [line for path in read_scope(scratch.source)
             for line in read_lines(scratch.source, path)]
    faults = draw(lines, arguments.seed)
    if unknown := set(arguments.names) - {fault.name for fault in faults}:
        raise SystemExit(f"No such fault: {' '.join(sorted(unknown))}. Has its line changed?")
    survey_file = str(arguments.scratch / "reaches")
    with shelve.open(survey_file, "n" if arguments.recheck else "c") as known:
        reaches = survey(scratch, lines, known)
    equivalents, tests = read_equivalents(), {str(test) for test in reaches}
    tally: Counter[str] = Counter()
    for fault in faults:
        if tally.total() == arguments.count:
            break
        if arguments.names and fault.name not in arguments.names:
            continue
        key = fault.name + digest("".join(
            line.text for line in lines if line.function == fault.line.function))
        with shelve.open(str(arguments.scratch / "trials")) as trials:
            trial: Trial = trials.get(key, Trial())
            if arguments.recheck:
                trial.missed_by.clear()
            if arguments.recheck or trial.killer not in tests:
                if not scratch.build_fault(fault):
                    continue
                attack(scratch, find_tests(fault, lines, reaches), reaches, trial,
                       arguments.patience)
                trials[key] = trial
        if trial.killer:
            wrongly = ", though it is listed as equivalent," if fault.name in equivalents else ""
            verdict, detail = "killed", f"{fault.name}{wrongly} by {trial.killer}"
        else:
            verdict = "equivalent" if fault.name in equivalents else "survived"
            detail = f"{fault}\n    {len(trial.missed_by)} tests passed"
        tally[verdict] += 1
        print(verdict, detail, flush=True)
    print(f"Seed {arguments.seed}, {tally.total()} of {len(faults)} faults: {tally['killed']} "
          f"killed, {tally['equivalent']} equivalent, {tally['survived']} survived")


if __name__ == "__main__":
    main()
