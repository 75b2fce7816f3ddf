#!/usr/bin/env python3
"""Runs a phonebook parser on each case of the conformance suite.

COMMAND is started once for each case, with `pbk` or `pbr` as its last argument and the file on its
standard input. It prints its result as one JSON object, and exits with 0 whatever the verdict.
docs/fuzzing.md defines the results.

The exit status is 0 if every case passes, 1 if one fails, and 2 if the cases could not be run.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time

# The bits of the POP Flag that are not reserved. A parser may keep or drop the others.
FLAG_MASK = 0x6F
MOST_OUTPUT_BYTES = 16 << 20
MOST_SHOWN_CHARACTERS = 400


def show(value):
    """The value as one line of ASCII, so that no control character reaches the terminal."""
    text = json.dumps(value)
    if len(text) > MOST_SHOWN_CHARACTERS:
        return f"{text[:MOST_SHOWN_CHARACTERS]}... ({len(text)} characters)"
    return text


def wait(process, outputs, timeout):
    """Waits for the process to end. Returns what went wrong, or None."""
    deadline = time.monotonic() + timeout
    while True:
        try:
            status = process.wait(0.05)
        except subprocess.TimeoutExpired:
            status = None
        if any(os.fstat(file.fileno()).st_size > MOST_OUTPUT_BYTES for file in outputs):
            return "more than 16 MiB of output"
        if status is not None:
            return None if status == 0 else f"signal {-status}" if status < 0 else f"exit status {status}"
        if time.monotonic() > deadline:
            return f"no end after {timeout:g} s"


def kill(process):
    """Ends the process, and where there are process groups, whatever it has started."""
    try:
        os.killpg(process.pid, signal.SIGKILL)
    except (AttributeError, OSError):
        process.kill()
    process.wait()


def run(command, text, timeout):
    """Returns the parser's result and None, or None and what came in its place."""
    # Files and not pipes: neither side can then block on the other.
    new_file = tempfile.TemporaryFile
    with new_file() as stdin, new_file() as stdout, new_file() as stderr:
        stdin.write(text.encode("ascii"))
        stdin.seek(0)
        process = subprocess.Popen(command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True)
        try:
            fault = wait(process, [stdout, stderr], timeout)
        finally:
            kill(process)
        stdout.seek(0)
        stderr.seek(0)
        output, errors = (file.read(MOST_OUTPUT_BYTES).decode(errors="replace") for file in (stdout, stderr))
    if fault:
        return None, f"{fault}, with {show(errors)} on standard error" if errors else fault
    try:
        return json.loads(output), None
    except (ValueError, RecursionError) as error:
        return None, f"no JSON ({error}): {show(output)}"


def first_difference(expected, got, path):
    """Returns where `got` first differs, and both values there as text, or None. It may have more keys."""
    if type(expected) is not type(got):
        return path, show(expected), show(got)
    if isinstance(expected, dict):
        for key, value in expected.items():
            if key not in got:
                return f"{path}.{key}", show(value), "no such key"
            difference = first_difference(value, got[key], f"{path}.{key}")
            if difference:
                return difference
    elif isinstance(expected, list):
        for index, pair in enumerate(zip(expected, got)):
            difference = first_difference(*pair, f"{path}[{index}]")
            if difference:
                return difference
        if len(expected) != len(got):
            return (path, *(f"a list of {len(items)}: {show(items)}" for items in (expected, got)))
    elif (expected ^ got) & FLAG_MASK if path.endswith(".flags") else expected != got:
        return path, show(expected), show(got)
    return None


def passes(case, arguments):
    """Runs one case, and prints a report if it fails."""
    kind, keys = ("pbr", ["names"]) if "names" in case else ("pbk", ["verdict", "entries"])
    expected = {key: case[key] for key in keys}
    text = case["text"].replace("\r\n", "\n\r") if arguments.lf_cr else case["text"]
    result, fault = run(arguments.command + [kind], text, arguments.timeout)
    difference = ("result", show(expected), fault) if fault else first_difference(expected, result, "result")
    if not difference:
        return True
    path, wanted, got = difference
    print(f"FAILED section {case['section']}: {case['name']}")
    if case["assumes"]:
        print(f"  assumes:  {', '.join(case['assumes'])}")
    print(f"  file:     {show(text)}\n  at:       {path}\n  expected: {wanted}\n  got:      {got}", flush=True)
    return False


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--skip", action="append", default=[], metavar="READING",
                        help="leave out the cases that assume this reading, or with `all`, any reading")
    parser.add_argument("--lf-cr", action="store_true", help="end every line with LF CR")
    parser.add_argument("--timeout", type=float, default=5, metavar="SECONDS", help="for each case (default: 5)")
    parser.add_argument("suite", metavar="SUITE", help="the path of conformance.jsonl")
    parser.add_argument("command", metavar="COMMAND", nargs=argparse.REMAINDER, help="the parser and its arguments")
    arguments = parser.parse_args()
    if not arguments.command or arguments.command[0].startswith("-"):
        parser.error("give the options first, then the suite, then the command that runs your parser")
    try:
        with open(arguments.suite, encoding="utf-8") as file:
            cases = [json.loads(line) for line in file]
        readings = {reading for case in cases for reading in case["assumes"]}
    except (OSError, ValueError, KeyError, TypeError) as error:
        parser.error(f"cannot read the suite {arguments.suite}: {error}")
    for unknown in set(arguments.skip) - readings - {"all"}:
        parser.error(f"no case assumes {unknown}; the readings are {', '.join(sorted(readings))}")

    skipped = readings if "all" in arguments.skip else set(arguments.skip)
    chosen = [case for case in cases if skipped.isdisjoint(case["assumes"])]
    if not chosen:
        parser.error(f"{arguments.suite} has no case to run")
    try:
        passed = sum(passes(case, arguments) for case in chosen)
    except OSError as error:
        parser.error(f"cannot run {arguments.command[0]}: {error}")
    print(f"{passed} passed, {len(chosen) - passed} failed, {len(cases) - len(chosen)} left out")
    return 0 if passed == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
