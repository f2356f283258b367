#!/usr/bin/env python3
"""Measures the importers: a 1 GB FCD file, a map against SUMO's netconvert, and --area on a growing region.

  bench_import.py BINARY MAP.osm.pbf

Needs netconvert, osmium and 3 GB of room for temporary files.
"""
import math
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from measuring import measure

FCD_BYTES: int = 10**9
VEHICLES: int = 5000
SUMO_RECORD: str = ('        <vehicle id="veh{id}" x="{lon:.6f}" y="{lat:.6f}" angle="188.99" type="DEFAULT_VEHTYPE" '
                    'speed="9.50" pos="104.38" lane="17000361#0_0" slope="0.00"/>\n')
BARE_RECORD: str = '<vehicle id="{id}" x="{lon:.6f}" y="{lat:.6f}"/>\n'


def roads_of(street_map: Path) -> list[list[tuple[float, float]]]:
    """The nodes of each main or residential way, in degrees."""
    kinds = "w/highway=primary,secondary,tertiary,residential"
    chosen = subprocess.run(["osmium", "tags-filter", street_map, kinds, "-f", "opl"], capture_output=True, text=True, check=True)
    nodes: dict[str, tuple[float, float]] = {}
    ways: list[list[str]] = []
    for line in chosen.stdout.splitlines():
        fields = {field[0]: field[1:] for field in line.split()}
        if "n" in fields:
            nodes["n" + fields["n"]] = (float(fields["x"]), float(fields["y"]))
        elif "w" in fields:
            ways.append(fields["N"].split(","))
    return [[nodes[node] for node in way] for way in ways if len(way) > 5 and all(node in nodes for node in way)]


def shuttle(road: list[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """Up and down a road for ever, in steps of about 10 m."""
    while True:
        for start, end in pairwise(road):
            steps = max(1, round(math.dist(start, end) / 1e-4))
            for step in range(steps):
                yield (start[0] + (end[0] - start[0]) * step / steps, start[1] + (end[1] - start[1]) * step / steps)
        road = road[::-1]


def write_fcd(path: Path, record: str, roads: list[list[tuple[float, float]]]) -> None:
    vehicles = [shuttle(road) for road in random.Random(1).choices(roads, k=VEHICLES)]
    with path.open("w") as file:
        size, second = file.write("<fcd-export>\n"), 0
        while size < FCD_BYTES:
            places = enumerate(map(next, vehicles))
            records = "".join(record.format(id=index, lon=lon, lat=lat) for index, (lon, lat) in places)
            size += file.write(f'    <timestep time="{second}.00">\n{records}    </timestep>\n')
            second += 1
        file.write("</fcd-export>\n")


def write_region(path: Path, side: int) -> None:
    """A square lattice of streets, 0.001 degrees apart, that starts at 10 E, 50 N."""
    with subprocess.Popen(["osmium", "cat", "-F", "opl", "-", "-O", "-o", path], stdin=subprocess.PIPE, text=True) as osmium:
        assert osmium.stdin
        for row in range(side):
            osmium.stdin.writelines(f"n{row * side + column + 1} x{10 + column / 1000:.3f} y{50 + row / 1000:.3f}\n" for column in range(side))
        for node in range(1, side * (side - 1), 2):
            ends = f"n{node + 1},n{node},n{node + side}" if node % side else f"n{node},n{node + side}"
            osmium.stdin.write(f"w{node} Thighway=residential N{ends}\n")


def main(binary: str, street_map: Path, folder: Path) -> None:
    roads, fcd = roads_of(street_map), folder / "fcd.xml"
    for name, record in [("SUMO's default attributes", SUMO_RECORD), ("id, x and y only", BARE_RECORD)]:
        write_fcd(fcd, record, roads)
        size_mb = fcd.stat().st_size / 1e6
        for use, options in [("alone", []), ("on the map", ["--map", street_map])]:
            cost = measure(binary, "inspect", fcd, *options)
            print(f"FCD, {name}, {use}: {size_mb / cost.wall_s:.0f} MB/s, {cost.peak_mb:.0f} MB for {size_mb:.0f} MB", flush=True)

    xml = folder / "map.osm"
    subprocess.run(["osmium", "cat", street_map, "-o", xml], check=True)
    os.environ.setdefault("SUMO_HOME", "/usr/share/sumo")
    # netconvert gets the easier task: only the roads that Streetlink keeps, and no buildings.
    theirs = measure("netconvert", "--osm-files", xml, "--keep-edges.by-vclass", "passenger", "--xml-validation", "never",
                     "--no-warnings", "-o", folder / "map.net.xml")
    print(f"netconvert: {theirs.cpu_s:.2f} s of CPU, {theirs.peak_mb:.0f} MB")
    for file in [street_map, xml]:
        cost = measure(binary, "inspect", file)
        print(f"{file.name}: {cost.cpu_s:.2f} s of CPU, 1/{theirs.cpu_s / cost.cpu_s:.0f} of netconvert, {cost.peak_mb:.0f} MB", flush=True)

    for side in [300, 3000]:
        write_region(region := folder / "region.osm.pbf", side)
        cost = measure(binary, "inspect", region, "--area", "10.1,50.1,10.2,50.2")
        print(f"--area in {side * side} nodes: {cost.wall_s:.2f} s, {cost.peak_mb:.0f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], Path(sys.argv[2]), Path(scratch))
