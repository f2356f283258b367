#!/usr/bin/env python3
"""Measures whole runs, traffic generation and ground truth included.

  bench_scale.py BINARY city MAP [VEHICLES [PROTOCOLS]]   each protocol on one core; 10,000 vehicles by default
  bench_scale.py BINARY radios MAP [VEHICLES [PROTOCOLS]] the same for 20 s under both versions; 4,000 by default
  bench_scale.py BINARY size VEHICLES [PROTOCOLS]         a grid town, and one ten times as large
  bench_scale.py BINARY growth                            ten times the vehicles, ten times the time, and two jobs
"""
import math
import sys
import tempfile
from pathlib import Path

from measuring import Cost, measure

PROTOCOLS: str = "cbf,gpcr,mirp,river"
WARMUP_S: int = 10
DURATION_S: int = 60
NO_MARGINS: list[str] = ["--set", "sensitivity.radio_db=0", "--set", "sensitivity.traffic_factor=1"]


def city_run(binary: str, version: int, options: list[str], runs: int) -> Cost:
    """With the defaults of a version of the study file, on one core."""
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "city.ron"
        study.write_text(f"Study(version: {version}, seeds: 1)")
        return measure(binary, "run", study, *options, "--jobs", 1, runs=runs)


def city(binary: str, street_map: str, vehicles: str = "10000", protocols: str = PROTOCOLS) -> None:
    for protocol in protocols.split(","):
        options = ["--map", street_map, "--vehicles", vehicles, "--duration", str(DURATION_S), "--protocols", protocol]
        cost = city_run(binary, 1, options + NO_MARGINS, runs=3 if int(vehicles) <= 10_000 else 1)
        speed = (WARMUP_S + DURATION_S) / cost.wall_s
        print(f"{protocol}: {cost.wall_s:.1f} s, {speed:.2f} times real time, {cost.peak_mb:.0f} MB", flush=True)


def radios(binary: str, street_map: str, vehicles: str = "4000", protocols: str = PROTOCOLS) -> None:
    for protocol in protocols.split(","):
        options = ["--map", street_map, "--vehicles", vehicles, "--duration", "20", "--protocols", protocol]
        for label, margins in [("without margins", NO_MARGINS), ("with margins", [])]:
            old, new = (city_run(binary, version, options + margins, runs=1).wall_s for version in [1, 2])
            print(f"{protocol}, {label}: {old:.1f} s and {new:.1f} s, {new / old:.1f} times as long", flush=True)


def grid_run(binary: str, protocol: str, size: int = 1, length: int = 1, seeds: int = 1, jobs: int = 1) -> Cost:
    """A town of `size` times 2,000 vehicles. The flows grow with that and with the length of the run."""
    # 20 by 20 streets have 760 sides of a block.
    streets = round(0.5 + math.sqrt(380 * size))
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "grid.ron"
        study.write_text(f"""Study(
            version: 1,
            map: Grid(columns: {streets}, rows: {streets}, block_m: 200.0),
            traffic: Generated(vehicles: {2000 * size}),
            warmup_s: {WARMUP_S * length}.0,
            duration_s: {DURATION_S * length}.0,
            flows: Random(pairs: {100 * size * length}),
        )""")
        return measure(binary, "run", study, "--protocols", protocol, "--seeds", seeds, "--jobs", jobs, *NO_MARGINS,
                       runs=3 if size * length == 1 else 1)


def tenfold(binary: str, vehicles: str, protocols: str = PROTOCOLS) -> None:
    size = max(1, int(vehicles) // 2000)
    for protocol in protocols.split(","):
        base, large = grid_run(binary, protocol, size), grid_run(binary, protocol, 10 * size)
        print(f"{protocol}: {base.wall_s:.1f} s for {2000 * size} vehicles; ten times as many",
              f"{large.wall_s / base.wall_s:.1f} times as long, {large.peak_mb:.0f} MB", flush=True)


def growth(binary: str) -> None:
    for protocol in PROTOCOLS.split(","):
        base, large, long = grid_run(binary, protocol), grid_run(binary, protocol, size=10), grid_run(binary, protocol, length=10)
        print(f"{protocol}: {base.wall_s:.2f} s and {base.peak_mb:.0f} MB;",
              f"ten times the vehicles {large.wall_s / base.wall_s:.1f} times as long, {large.peak_mb:.0f} MB;",
              f"ten times the time {long.wall_s / base.wall_s:.1f} times as long, {long.peak_mb:.0f} MB", flush=True)
    one, two = (grid_run(binary, PROTOCOLS, seeds=2, jobs=jobs).wall_s for jobs in [1, 2])
    print(f"two jobs: {one / two:.2f} times as fast as one ({one:.1f} s)")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [program, "city", *words] if 1 <= len(words) <= 3:
            city(program, *words)
        case [program, "radios", *words] if 1 <= len(words) <= 3:
            radios(program, *words)
        case [program, "size", *words] if 1 <= len(words) <= 2:
            tenfold(program, *words)
        case [program, "growth"]:
            growth(program)
        case _:
            sys.exit(__doc__)
