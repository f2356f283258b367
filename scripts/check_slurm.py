#!/usr/bin/env python3
"""Runs a sweep on a real Slurm of one node, cancels a shard on the way, and holds the results against an unsplit run.

  check_slurm.py BINARY

Needs Debian's slurm-wlm, munge and iproute2, and root. The cluster lives in a temporary folder, with a network, a host name
and processes of its own: it has only a loopback, meets no Slurm that the machine may run, and ends with the script.
"""
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from checking import output

INSIDE: str = "STREETLINK_CHECK_SLURM"
STUDY: list[str] = ["--sweep", "equipped=0.4,0.6,0.8", "--seeds", "4"]
CONFIG: str = """ClusterName=streetlink
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
SlurmdParameters=config_overrides
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=main Nodes=localhost Default=YES
"""


def wait_until(what: str, holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + 180
    while not holds():
        if time.monotonic() > deadline:
            logs = "".join(f"--- {log}\n{log.read_text()[-1500:]}" for log in Path().rglob("*.log"))
            sys.exit(f"{logs}\nit never came to this: {what}")
        time.sleep(0.05)
    print(what, flush=True)


def start_cluster(folder: Path) -> None:
    output("ip", "link", "set", "lo", "up")
    # Slurm asks for addresses in a way that finds none while 127.0.0.1 is the only one.
    output("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
    output("hostname", "localhost")
    folder.chmod(0o755)
    (folder / "munge.key").touch(mode=0o600)
    (folder / "munge.key").write_bytes(os.urandom(128))
    output("munged", *(f"--{kind}-file={folder}/munge.{kind}" for kind in ["key", "log", "pid", "seed"]), f"--socket={folder}/munge.socket")
    (folder / "slurm.conf").write_text(CONFIG.format(folder=folder))
    os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
    for daemon in ["slurmctld", "slurmd"]:
        subprocess.Popen([daemon, "-D"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    wait_until("the node is idle", lambda: "idle" in subprocess.run(["sinfo", "-h"], capture_output=True, text=True, check=False).stdout)


def check(binary: str) -> None:
    jobs = Path("the city's sweep")
    output(binary, "slurm", *STUDY, "--shards", 3, "--time", "10:00", "--mem", "500M", "--sbatch=--partition=main", "--out", jobs)
    array = output("sh", jobs / "submit.sh").split("job ")[1].split()[0]
    wait_until("shard 2 has stored a run", (jobs / "shards/streetlink-runs/run-2.json.gz").exists)
    output("scancel", f"{array}_2")
    wait_until("the jobs have ended, with shard 2 cancelled", lambda: not output("squeue", "-h"))
    if "shard 2/3 in shards has only" not in (jobs / "logs/merge.log").read_text() or (jobs / "results.json").exists():
        sys.exit("the merge did not name the unfinished shard")
    output("sh", jobs / "submit.sh")
    wait_until("the jobs have ended a second time", lambda: not output("squeue", "-h"))
    if "already stored" not in (jobs / "logs/shard-2.log").read_text():
        sys.exit("shard 2 did not go on from its stored runs")
    output(binary, "run", *STUDY, "--out", "whole")
    if any((jobs / name).read_bytes() != Path("whole", name).read_bytes() for name in ["results.json", "report.html"]):
        sys.exit("the merged results differ from the unsplit run's")
    print("the merged results and report equal the unsplit run's, byte for byte")


def main(binary: str) -> None:
    binary = os.path.abspath(binary)
    if INSIDE in os.environ:
        os.chdir(os.environ[INSIDE])
        start_cluster(Path.cwd())
        return check(binary)
    if os.geteuid() != 0:
        sys.exit("Slurm's daemons need root: run this with sudo")
    with tempfile.TemporaryDirectory() as folder:
        apart = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"]
        # The first process must reap the orphans of the daemons, which a shell does.
        command = [*apart, "sh", "-c", '"$@"; exit', "sh", sys.executable, __file__, binary]
        sys.exit(subprocess.run(command, env={**os.environ, INSIDE: folder}, check=False).returncode)


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(sys.argv[1])
