"""Times a command with GNU time."""
import subprocess
import time
from dataclasses import dataclass


@dataclass
class Cost:
    wall_s: float
    cpu_s: float
    peak_mb: float
    printed: bytes


def measure(*command: object, runs: int = 3) -> Cost:
    """The best of some runs."""
    costs: list[Cost] = []
    for _ in range(runs):
        start = time.perf_counter()
        # A forked child would count this script's memory as its own, so GNU time measures it.
        done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", *map(str, command)], capture_output=True, check=True)
        user_s, system_s, peak_kb = map(float, done.stderr.split()[-3:])
        costs.append(Cost(time.perf_counter() - start, user_s + system_s, peak_kb / 1000, done.stdout))
    return min(costs, key=lambda cost: cost.wall_s)
