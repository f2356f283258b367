"""Runs a command for a check."""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

SUMO_TOOLS: Path = Path(os.environ.setdefault("SUMO_HOME", "/usr/share/sumo")) / "tools"
# Without these, SUMO would fetch its schemas.
OFFLINE: list[str] = ["--xml-validation", "never", "--xml-validation.net", "never", "--xml-validation.routes", "never"]


def output(*command: object, folder: Path | None = None) -> str:
    """What it prints. If it fails, the check ends with its messages."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{done.stderr}")
    return done.stdout


def ask(*command: object) -> dict[str, Any]:
    answer: dict[str, Any] = json.loads(output(*command, "--json"))
    return answer
