"""Prints the tables of docs/performance.md. It ends with status 1 if a job fails or a result differs.

parts:
  peers     every workload beside DuckDB, Polars and ClickHouse, with the output in memory
  startup   a file of eight rows beside bare Node
  scale     time and memory on very large inputs, with about 15 GB on the disk; only when named
  s3        a weekly sum on a local S3 server with 30 ms added to each request, which needs micromamba; only when named
  spark     the same jobs here and on a local Spark server, which needs JDK 17; only when named
"""
import argparse
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from data import WIDE_COLUMNS, Inputs
from peers import PEERS
from remote import DELAY_MS, slow_lake
from results import difference, read
from timing import Command, Failed, run_in_turn
from workloads import ENRICH, WORKLOADS

ROOT = Path(__file__).resolve().parent.parent
MEMORY = Path("/dev/shm")
FAR_BEHIND = 1.3  # A program that takes this many times as long as its rival is not run again.
STARTUP_RUNS = 21
FEW_ROWS = 1000  # The time of so small a job is all overhead.
ABSENT = "–"

faults: list[str] = []


def report_fault(text: str) -> None:
    faults.append(text)
    print(text, file=sys.stderr)


def print_head(*names: str) -> None:
    print(f"\n| {' | '.join(names)} |\n|{' --- |' * len(names)}")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def inputs_with(rows: int, folder: Path | None = None) -> Inputs:
    return Inputs(folder or Path(tempfile.gettempdir(), f"datepipe-bench-{rows}"), rows)


def datepipe(inputs: Inputs, source: str, flags: str, output: Path, lookup: str | None = None, checkout: Path = ROOT) -> Command:
    words = [inputs.path(lookup) if word == "LOOKUP" else word for word in shlex.split(flags)]
    return Command(["node", checkout / "bin/datepipe.js", inputs.path(source), "-c", "ts", *words, "-o", output], output)


def tiny_job(checkout: Path) -> Command:
    return Command(["node", checkout / "bin/datepipe.js", ROOT / "fixtures/sales.csv", *shlex.split(ENRICH.flags)])


def commands_for(name: str, inputs: Inputs, scratch: Path, baseline: Path | None) -> dict[str, Command]:
    workload = WORKLOADS[name]
    job = workload.job
    paths = [inputs.path(file) for file in (workload.source, job.lookup) if file]
    commands = {}
    for program, checkout in (("datepipe", ROOT), ("baseline", baseline)):
        if checkout:
            output = scratch / f"{program}.{workload.output}"
            commands[program] = datepipe(inputs, workload.source, job.flags, output, job.lookup, checkout)
    for peer in PEERS:
        if peer != "ClickHouse" or job.clickhouse:
            output = scratch / f"{peer}.{workload.output}"
            commands[peer] = Command([sys.executable, ROOT / "bench/peers.py", peer, name, output, *paths], output)
    return commands


def race(name: str, commands: dict[str, Command], runs: int) -> dict[str, Command]:
    """Runs all once, and then those that are still in the race. Returns those that can do the job."""
    able = {}
    for program, command in commands.items():
        try:
            command.run()
            able[program] = command
        except Failed as failure:
            if program == "datepipe":
                raise
            if program != "baseline":  # An older checkout may lack the job.
                report_fault(f"{name}: {program} failed: {failure}")
    peers = [able[peer] for peer in PEERS if peer in able]
    if not peers:
        raise Failed("no peer did the job")
    close = [peer for peer in peers if peer.seconds <= FAR_BEHIND * min(other.seconds for other in peers)]
    if "baseline" in able and able["baseline"].seconds <= FAR_BEHIND * able["datepipe"].seconds:
        close.append(able["baseline"])
    run_in_turn([able["datepipe"], *close], runs - 1)
    return able


def compare(name: str, commands: dict[str, Command], startup_seconds: float, options: argparse.Namespace) -> float:
    """Prints a workload's row, and returns how many times as long the fastest peer takes."""
    ours = commands["datepipe"]
    # A first run brings the input into the page cache for all.
    ours.run()
    ours.times.clear()
    share = ours.one_thread_share(startup_seconds)
    able = race(name, commands, options.runs)
    peers = sorted((peer for peer in PEERS if peer in able), key=lambda peer: able[peer].seconds)
    for peer in peers if options.check_all else peers[:1]:
        if fault := difference(read(ours.output), read(able[peer].output), WORKLOADS[name].job.sorted_by):
            raise Failed(f"the result is not that of {peer}: {fault}")
    ratio = able[peers[0]].seconds / ours.seconds
    baseline = [able.get("baseline", ABSENT)] if options.baseline else []
    print_row(name, ours, *(able.get(peer, ABSENT) for peer in PEERS), f"{ratio:.2f}",
              ABSENT if share is None else f"{share:.0%}", *baseline)
    return ratio


def peers(options: argparse.Namespace) -> None:
    print(f"\n{options.rows:,} rows, the median of up to {options.runs} runs."
          f" DuckDB {version('duckdb')}, Polars {version('polars')}, ClickHouse as chdb {version('chdb')}.")
    print_head("Workload", "datepipe", *PEERS, "Times the fastest peer", "One thread alone",
               *([options.baseline_name] if options.baseline else []))
    inputs, tiny = inputs_with(options.rows, options.data), tiny_job(ROOT)
    run_in_turn([tiny], 5)
    ratios = []
    for name in options.only or WORKLOADS:
        # datepipe waits until its output is on the disk and the peers do not, so a disk would be unfair to it.
        with tempfile.TemporaryDirectory(dir=MEMORY if MEMORY.is_dir() else None) as scratch:
            try:
                ratios.append(compare(name, commands_for(name, inputs, Path(scratch), options.baseline), tiny.seconds, options))
            except Failed as failure:
                report_fault(f"{name}: {failure}")
    if ratios:
        print(f"\nThe geometric mean of these {len(ratios)} ratios is {statistics.geometric_mean(ratios):.2f}.")


def startup(options: argparse.Namespace) -> None:
    bare = Command(["node", "-e", "0"])
    commands = {"`node -e 0`": bare, "datepipe, on eight rows": tiny_job(ROOT)}
    if options.baseline:
        commands[options.baseline_name] = tiny_job(options.baseline)
    run_in_turn(list(commands.values()), STARTUP_RUNS)
    print_head("Command", f"Median of {STARTUP_RUNS} runs", "Times bare Node")
    for label, command in commands.items():
        print_row(label, f"{command.seconds * 1000:.0f} ms", f"{command.seconds / bare.seconds:.2f}")


def scale(options: argparse.Namespace) -> None:
    rows = options.scale_rows
    inputs, groups, wide_rows = inputs_with(rows, options.scale_data), (rows + 1) // 2, rows // WIDE_COLUMNS
    print_head("Job", "Flags", "Time", "Peak memory")
    for label, source, flags, extension, wanted_rows in (
        (f"{rows:,} rows", "orders.csv", "--sort", "csv", rows),
        (f"{rows:,} rows", "orders.csv", "--gap --by user", "csv", rows),
        (f"{groups:,} groups", "orders.csv", "--group-by-day sum:sales --by order_id", "csv", groups),
        (f"{groups:,} different values", "orders.csv", "--aggregate distinct:order_id", "csv", 1),
        (f"{WIDE_COLUMNS:,} columns of {wide_rows:,} rows to Parquet", "wide.csv", "--to-date", "parquet", wide_rows),
    ):
        with tempfile.TemporaryDirectory() as scratch:
            command = datepipe(inputs, source, flags, Path(scratch, f"out.{extension}"))
            try:
                command.run()
                if (written := len(read(command.output))) != wanted_rows:
                    raise Failed(f"it wrote {written} rows, not {wanted_rows}")
                print_row(label, f"`{flags}`", f"{command.seconds:.1f} s", f"{command.peak_megabytes} MB")
            except Failed as failure:
                report_fault(f"{label}, {flags}: {failure}")


def s3(options: argparse.Namespace) -> None:
    inputs = inputs_with(options.rows, options.data)
    print(f"\nA weekly sum of {options.rows:,} rows on S3, with {DELAY_MS} ms added to each request.")
    print_head("Input", "Stored", "datepipe", "Polars")
    with slow_lake() as lake, tempfile.TemporaryDirectory() as scratch:
        for name in ("parquet-weekly", "parts-weekly", "csv-weekly"):
            workload = WORKLOADS[name]
            path = inputs.path(workload.source)
            url = lake.upload(path)
            ours, theirs = Path(scratch, "datepipe.csv"), Path(scratch, "polars.csv")
            commands = [
                Command(["node", ROOT / "bin/datepipe.js", url, "-c", "ts", *shlex.split(workload.job.flags), "-o", ours], ours),
                Command([sys.executable, ROOT / "bench/peers.py", "Polars", name, theirs, url + "/*.parquet" * path.is_dir()], theirs),
            ]
            traffic = [(0, 0)] * len(commands)
            for _ in range(options.runs):
                for position, command in enumerate(commands):
                    command.run()
                    traffic[position] = lake.traffic()
            if fault := difference(read(ours), read(theirs), workload.job.sorted_by):
                report_fault(f"{name} on S3: the result is not that of Polars: {fault}")
            stored = sum(file.stat().st_size for file in (path.iterdir() if path.is_dir() else [path]))
            print_row(workload.source, f"{stored / 1e6:.1f} MB",
                      *(f"{command.seconds:.2f} s, {size / 1e6:.1f} MB in {requests:,} requests"
                        for command, (requests, size) in zip(commands, traffic)))


def spark(options: argparse.Namespace) -> None:
    server = ROOT / "test/spark/server.sh"
    large, small = inputs_with(options.rows, options.data), inputs_with(FEW_ROWS)
    print_head("Workload", "Locally", "On Spark", f"On Spark, {FEW_ROWS:,} rows")
    with tempfile.TemporaryDirectory() as scratch:
        address = subprocess.check_output([server, "start", scratch], text=True).strip()
        try:
            for name in ("csv-enrich", "csv-weekly", "parquet-enrich", "parquet-weekly"):
                source, flags, extension = WORKLOADS[name].source, WORKLOADS[name].job.flags, WORKLOADS[name].output
                local = datepipe(large, source, flags, Path(scratch, f"local.{extension}"))
                remote = [datepipe(inputs, source, f"{flags} --output-format {extension} --spark {address}", Path(scratch, folder))
                          for inputs, folder in ((large, "large"), (small, "small"))]
                for command in remote:  # A cluster's JVMs are warm.
                    command.run()
                    command.times.clear()
                run_in_turn([local, *remote], options.runs)
                if fault := difference(read(local.output), read(remote[0].output, f"*.{extension}")):
                    report_fault(f"{name}: the result on Spark is not the local one: {fault}")
                print_row(name, *(f"{command.seconds:.2f} s" for command in (local, *remote)))
        finally:
            subprocess.run([server, "stop", scratch], check=True)


def main() -> None:
    parts = {part.__name__: part for part in (peers, startup, scale, s3, spark)}
    folder = lambda text: Path(text).resolve()
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["peers", "startup"])
    parser.add_argument("--only", nargs="+", choices=WORKLOADS, metavar="WORKLOAD", help=", ".join(WORKLOADS))
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--data", type=folder, metavar="FOLDER", help="where the inputs with that many rows are kept")
    parser.add_argument("--check-all", action="store_true", help="compare with every peer's result, not only the fastest one's")
    parser.add_argument("--baseline", type=folder, metavar="CHECKOUT", help="another built checkout to time beside this one")
    parser.add_argument("--baseline-name", default="Baseline", metavar="TEXT", help="the heading of its column")
    parser.add_argument("--scale-rows", type=int, default=100_000_000)
    parser.add_argument("--scale-data", type=folder, metavar="FOLDER", help="where the inputs of the scale part are kept")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}: choose from {', '.join(parts)}")
    kept = options.data and options.data / "sales.parquet"
    if kept and kept.exists() and len(read(kept)) != options.rows:
        parser.error(f"{options.data} holds inputs of {len(read(kept))} rows: give that as --rows, or another folder")
    print(f"Node {subprocess.check_output(['node', '--version'], text=True).strip()}, {os.cpu_count()} cores.")
    for name in options.parts:
        parts[name](options)
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
