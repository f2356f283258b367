"""Runs a command for a check."""
import subprocess
import sys
from pathlib import Path


def output(*command: object, folder: Path | None = None) -> str:
    """What it prints. If it fails, the check ends with its messages."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout
