#!/usr/bin/env python3
"""Measures whole runs, traffic generation and ground truth included.

  bench_scale.py BINARY city MAP [VEHICLES [PROTOCOLS]]   each protocol on one core; 10,000 vehicles by default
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


def city(binary: str, street_map: str, vehicles: str = "10000", protocols: str = PROTOCOLS) -> None:
    for protocol in protocols.split(","):
        cost = measure(binary, "run", "--map", street_map, "--vehicles", vehicles, "--duration", DURATION_S,
                       "--protocols", protocol, "--seeds", 1, "--jobs", 1, runs=3 if int(vehicles) <= 10_000 else 1)
        speed = (WARMUP_S + DURATION_S) / cost.wall_s
        print(f"{protocol}: {cost.wall_s:.1f} s, {speed:.2f} times real time, {cost.peak_mb:.0f} MB", flush=True)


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
        return measure(binary, "run", study, "--protocols", protocol, "--seeds", seeds, "--jobs", jobs,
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
        case [program, "size", *words] if 1 <= len(words) <= 2:
            tenfold(program, *words)
        case [program, "growth"]:
            growth(program)
        case _:
            sys.exit(__doc__)
