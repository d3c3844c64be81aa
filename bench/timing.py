"""Times whole processes, in turn, so that a machine's noise falls on all of them alike."""
import os
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Command(NamedTuple):
    words: list
    output: Path | None = None
    piped_from: Path | None = None


class Figures(NamedTuple):
    seconds: float  # the median
    megabytes: int  # the highest peak


def run(command: Command) -> tuple[float, int]:
    words = [str(word) for word in command.words]
    if command.output:
        command.output.unlink(missing_ok=True)
    os.sync()  # an earlier run's unwritten pages must not slow this one
    start = time.perf_counter()
    feeder = subprocess.Popen(["cat", command.piped_from], stdout=subprocess.PIPE) if command.piped_from else None
    # GNU time, since a child of this process would start out with this one's peak.
    done = subprocess.run(["time", "-f", "%M", *words], stdin=feeder.stdout if feeder else subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(f"{shlex.join(words)} failed: {done.stderr}")
    if feeder:
        feeder.wait()
    return seconds, int(done.stderr.split()[-1]) // 1024


def measure(commands: dict[str, Command], runs: int) -> dict[str, Figures]:
    rounds = [{name: run(command) for name, command in commands.items()} for _ in range(runs)]
    return {name: Figures(statistics.median(one[name][0] for one in rounds), max(one[name][1] for one in rounds))
            for name in commands}
