#!/usr/bin/env python3
"""Starts the real window on a virtual display, and checks that it draws, runs, outlives a crash and quits.

  check_window.py BINARY

Needs Debian's xvfb, xdotool, libgl1-mesa-dri, libegl1, libgl1, libxkbcommon-x11-0, libxcursor1 and libxi6.
"""
import os
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

# Blue, green and red, as the display stores them.
STREET_UP: bytes = bytes([150, 78, 16])
DELIVERED: bytes = bytes([178, 114, 0])
STUDY: str = 'Study(version: 1, traffic: Generated(vehicles: 200), duration_s: 15.0, seeds: 2, protocols: [Cbf(), Gpcr()])'


def wait_until(what: str, holds: Callable[[], object], window: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 120
    while not holds():
        if time.monotonic() > deadline or window.poll() is not None:
            sys.exit(f"the window never came to this: {what}")
        time.sleep(0.2)
    print(what)


def pixels(screen: Path, colour: bytes) -> int:
    data = screen.read_bytes()
    header, colours = struct.unpack_from(">I", data)[0], struct.unpack_from(">I", data, 76)[0]
    return sum(pixel == colour for (pixel,) in struct.iter_unpack("3sx", data[header + 12 * colours:]))


def xdotool(*words: str) -> str:
    return subprocess.run(["xdotool", *words], capture_output=True, text=True, check=False).stdout.strip()


def check(binary: str, folder: Path, started: "list[subprocess.Popen[bytes]]") -> None:
    screen, study = folder / "Xvfb_screen0", folder / "small.ron"
    study.write_text(STUDY)

    def start(*arguments: Path) -> "subprocess.Popen[bytes]":
        started.append(subprocess.Popen([binary, *arguments]))
        wait_until("the window is open", lambda: xdotool("search", "--name", " - Streetlink"), started[-1])
        # There is no window manager to give it the keyboard.
        xdotool("search", "--name", " - Streetlink", "windowsize", "1440", "1400", "windowfocus", "--sync")
        return started[-1]

    window = start(study)
    wait_until("the streets are drawn", lambda: pixels(screen, STREET_UP) > 3000, window)
    # Tab leads past the menus to the second question.
    xdotool("key", "--delay", "300", *["Tab"] * 6, "Return", "F5")
    wait_until("the run has a comparison", lambda: pixels(screen, DELIVERED) > 3000, window)
    # From there it leads past the other questions, Run and the map's buttons to the number of vehicles.
    xdotool("key", "--delay", "300", *["Tab"] * 9, "9", "0", "Return")
    wait_until("an edit is kept for recovery", lambda: any("vehicles: 90," in file.read_text() for file in folder.rglob("recovery/*.json")), window)
    window.kill()
    window.wait()

    window = start()
    time.sleep(2)
    xdotool("key", "--delay", "400", "Tab", "Return")
    wait_until("the edit is recovered", lambda: xdotool("search", "--name", r"\*small.ron"), window)
    xdotool("key", "ctrl+s")
    wait_until("the study is saved", lambda: "vehicles: 90," in study.read_text(), window)
    xdotool("key", "ctrl+q")
    if window.wait(timeout=30) or any(folder.rglob("recovery/*")):
        sys.exit("the window did not close cleanly")
    print("the window has closed")


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1440x1400x24", "-fbdir", folder, "-nolisten", "tcp", "-noreset"]
        started = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)]
        try:
            number = started[0].stdout.readline().decode().strip() if started[0].stdout else ""
            os.environ.pop("WAYLAND_DISPLAY", None)
            os.environ.update(DISPLAY=f":{number}", XDG_DATA_HOME=folder, XDG_CACHE_HOME=folder)
            check(binary, Path(folder), started)
        finally:
            for process in reversed(started):
                process.terminate()
                process.wait()


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
