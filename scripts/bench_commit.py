#!/usr/bin/env python3
"""Holds the last commit against an earlier one. The two always work at once, on a core each, so that a busy host slows both alike.

  bench_commit.py build COMMIT FOLDER   the CPU time of a cold `cargo build --release`; leaves the programs `old` and `new` in FOLDER
  bench_commit.py runs FOLDER [MAP]     the CPU time of commands with those programs; fails if their results differ

Needs GNU time and two cores.
"""
import shutil
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from checking import output
from measuring import Cost, measure

SOURCE: Path = Path(__file__).resolve().parent.parent
# Each with how often it is run.
COMMANDS: dict[str, int] = {
    "run": 5,
    "run --sweep equipped --seeds 2": 3,
    "plan --units 10 --check": 3,
    "run --hazard 24.944,60.170,500 --location rls --protocols gpcr,aodv --seeds 2": 3,
    "reproduce": 1,
}
MAP_COMMANDS: dict[str, int] = {
    "inspect {}": 9,
    "run --map {} --seeds 1 --duration 20": 3,
    "plan --map {} --vehicles 5000 --units 50": 1,
}


def build_s(commit: str, program: Path) -> float:
    with tempfile.TemporaryDirectory() as name:
        clone = Path(name)
        output("git", "clone", "--quiet", SOURCE, clone)
        output("git", "checkout", "--quiet", commit, folder=clone)
        manifest = ["--locked", "--manifest-path", clone / "Cargo.toml"]
        output("cargo", "fetch", *manifest)
        cost = measure("cargo", "build", "--release", "--jobs", 1, "--target-dir", clone / "target", *manifest, runs=1)
        shutil.copy(clone / "target/release/streetlink", program)
    return cost.cpu_s


def build(commit: str, folder: Path) -> None:
    """The last commit is built a second time if the earlier one is still at work, which keeps both cores busy."""
    folder.mkdir(parents=True, exist_ok=True)
    head, new_s = output("git", "rev-parse", "HEAD", folder=SOURCE).strip(), list[float]()
    with ThreadPoolExecutor() as pool:
        old = pool.submit(build_s, commit, folder / "old")
        while len(new_s) < 2 and not old.done():
            new_s.append(build_s(head, folder / "new"))
    each = " and ".join(f"{seconds:.0f} s" for seconds in new_s)
    print(f"{commit}: {old.result():.0f} s; now: {each}; ratio {statistics.mean(new_s) / old.result():.2f}")


def side_by_side(folder: Path, words: list[str]) -> list[Cost]:
    with ThreadPoolExecutor() as pool:
        return list(pool.map(lambda name: measure(folder / name, *words, runs=1), ["old", "new"]))


def runs(folder: Path, street_map: str = "") -> None:
    differing = []
    for command, repeats in (COMMANDS | (MAP_COMMANDS if street_map else {})).items():
        words = [word.format(street_map) for word in command.split()] + ["--json"]
        words += [] if words[0] in ["inspect", "reproduce"] else ["--jobs", "1"]
        pairs = [side_by_side(folder, words) for _ in range(repeats)]
        old_s, new_s = (statistics.median(pair[side].cpu_s for pair in pairs) for side in [0, 1])
        is_same = all(old.printed == new.printed for old, new in pairs)
        differing += [] if is_same else [command]
        verdict = "the same bytes" if is_same else "OTHER RESULTS"
        print(f"{command.format('MAP')}: {old_s:.2f} s, now {new_s:.2f} s, ratio {new_s / old_s:.2f}, {verdict}", flush=True)
    if differing:
        sys.exit(f"the results differ for: {'; '.join(differing)}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["build", earlier, place]:
            build(earlier, Path(place).resolve())
        case ["runs", place, *maps] if len(maps) <= 1:
            runs(Path(place).resolve(), *maps)
        case _:
            sys.exit(__doc__)
