#!/usr/bin/env python3
"""Installs Streetlink outside the checkout, and checks that it runs the sample and opens the window.

  check_install.py           `cargo install --git` of the last commit, and the Debian package of that program
  check_install.py BINARY    only the package of BINARY

Nothing is installed outside a temporary folder. Needs dpkg-dev, desktop-file-utils and what check_window.py needs.
"""
import gzip
import json
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE: Path = Path(__file__).resolve().parent.parent
WINDOW_CRATES: set[str] = {"egui", "eframe", "winit", "glow", "rfd", "walkers"}


def output(folder: Path, *command: object) -> str:
    return subprocess.run([str(word) for word in command], cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def confirm(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"this does not hold: {what}")
    print(what)


def try_program(program: Path, folder: Path) -> None:
    results = json.loads(output(folder, program, "run", "--seeds", 1, "--out", "out", "--json"))
    delivers = all(protocol["delivered"] > 0 for protocol in results["protocols"])
    confirm(delivers and (folder / "out/report.html").is_file(), f"{program.relative_to(folder)} runs the sample")
    print(output(folder, sys.executable, SOURCE / "scripts/check_window.py", program), end="")


def try_package(binary: Path, folder: Path) -> None:
    package = output(folder, sys.executable, SOURCE / "packaging/build_deb.py", binary, folder).strip()
    confirm("libc6" in output(folder, "dpkg-deb", "--field", package, "Depends"), "the package names its libraries")
    output(folder, "dpkg-deb", "--extract", package, "package")
    share = folder / "package/usr/share"
    confirm(not output(folder, "desktop-file-validate", share / "applications/streetlink.desktop"), "its desktop entry is valid")
    confirm(len(list(share.glob("icons/hicolor/*/apps/streetlink.*"))) == 2, "it has its icons")
    confirm(b"shard" in gzip.decompress((share / "man/man1/streetlink-run.1.gz").read_bytes()), "it has its man pages")
    complete = 'source "$0"; COMP_WORDS=(streetlink mer); COMP_CWORD=1; _streetlink streetlink mer streetlink; echo "${COMPREPLY[@]}"'
    completed = output(folder, "bash", "-c", complete, share / "bash-completion/completions/streetlink")
    confirm(completed.split() == ["merge"], "bash completes its commands")
    try_program(folder / "package/usr/bin/streetlink", folder)


def main(binary: str = "") -> None:
    tree = output(SOURCE, "cargo", "tree", "--locked", "--no-default-features", "--edges", "normal", "--prefix", "none")
    confirm(not WINDOW_CRATES & set(tree.split()), "the headless build has no crate of the window")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = Path(binary).resolve() if binary else folder / "cargo/bin/streetlink"
        if not binary:
            output(folder, "cargo", "install", "--locked", "--git", SOURCE.as_uri(), "--root", "cargo")
            try_program(program, folder)
        try_package(program, folder)


if __name__ == "__main__":
    if len(sys.argv) > 2 or any(word.startswith("-") for word in sys.argv[1:]):
        sys.exit(__doc__)
    main(*sys.argv[1:])
