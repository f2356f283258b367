#!/usr/bin/env python3
"""Installs Streetlink outside the checkout, and checks that it runs the sample and opens the window.

  check_install.py           `cargo install --git` of the last commit, and the Debian package of that program
  check_install.py BINARY    only the package of BINARY

Nothing is installed outside a temporary folder. Needs dpkg-dev, desktop-file-utils and what check_window.py needs.
"""
import gzip
import json
import sys
import tempfile
from pathlib import Path

from checking import output

SOURCE: Path = Path(__file__).resolve().parent.parent
WINDOW_CRATES: set[str] = {"egui", "eframe", "winit", "glow", "rfd", "walkers"}


def confirm(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"this does not hold: {what}")
    print(what)


def try_program(program: Path, folder: Path) -> None:
    results = json.loads(output(program, "run", "--seeds", 1, "--out", "out", "--json", folder=folder))
    delivers = all(protocol["delivered"] > 0 for protocol in results["protocols"])
    confirm(delivers and (folder / "out/report.html").is_file(), f"{program.relative_to(folder)} runs the sample")
    print(output(sys.executable, SOURCE / "scripts/check_window.py", program, folder=folder), end="")


def try_package(binary: Path, folder: Path) -> None:
    package = output(sys.executable, SOURCE / "packaging/build_deb.py", binary, folder, folder=folder).strip()
    confirm("libc6" in output("dpkg-deb", "--field", package, "Depends", folder=folder), "the package names its libraries")
    output("dpkg-deb", "--extract", package, "package", folder=folder)
    share = folder / "package/usr/share"
    confirm(not output("desktop-file-validate", share / "applications/streetlink.desktop", folder=folder), "its desktop entry is valid")
    confirm(len(list(share.glob("icons/hicolor/*/apps/streetlink.*"))) == 2, "it has its icons")
    confirm(b"shard" in gzip.decompress((share / "man/man1/streetlink-run.1.gz").read_bytes()), "it has its man pages")
    complete = 'source "$0"; COMP_WORDS=(streetlink mer); COMP_CWORD=1; _streetlink streetlink mer streetlink; echo "${COMPREPLY[@]}"'
    completed = output("bash", "-c", complete, share / "bash-completion/completions/streetlink", folder=folder)
    confirm(completed.split() == ["merge"], "bash completes its commands")
    try_program(folder / "package/usr/bin/streetlink", folder)


def main(binary: str = "") -> None:
    tree = output("cargo", "tree", "--locked", "--no-default-features", "--edges", "normal", "--prefix", "none", folder=SOURCE)
    confirm(not WINDOW_CRATES & set(tree.split()), "the headless build has no crate of the window")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = Path(binary).resolve() if binary else folder / "cargo/bin/streetlink"
        if not binary:
            output("cargo", "install", "--locked", "--git", SOURCE.as_uri(), "--root", "cargo", folder=folder)
            try_program(program, folder)
        try_package(program, folder)


if __name__ == "__main__":
    if len(sys.argv) > 2 or any(word.startswith("-") for word in sys.argv[1:]):
        sys.exit(__doc__)
    main(*sys.argv[1:])
