"""A real SLURM of one node, in a network and mount namespace of its own. It needs root."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

PROGRAMS = ("slurmctld", "slurmd", "sbatch", "ip", "unshare")
CPUS, MEMORY_MB = 4, 16000  # What the node claims, so that the profile needs no change.
_INSIDE = "CLEANBENCH_IN_NAMESPACE"
_CONFIG = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=43200
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs={cpus} RealMemory={memory}
PartitionName=all Nodes=ALL Default=YES MaxTime=INFINITE State=UP
"""


def enter_namespace():
    """Start this program again where it reaches no other host, and no other SLURM."""
    if _INSIDE in os.environ:
        return
    if os.geteuid() or not all(map(shutil.which, PROGRAMS)):
        sys.exit("This needs root, and Debian's slurmctld, slurmd, slurm-client and iproute2.")
    command = ["unshare", "--net", "--mount", sys.executable, *sys.argv]
    os.execvpe("unshare", command, os.environ | {_INSIDE: "1"})


@contextmanager
def cluster(folder: Path):
    """Run the controller and the node until the block ends."""
    assert _INSIDE in os.environ
    for name in ("state", "spool", "etc"):
        (folder / name).mkdir(parents=True)
    host = socket.gethostname().partition(".")[0]
    text = _CONFIG.format(host=host, folder=folder, cpus=CPUS, memory=MEMORY_MB)
    (folder / "etc" / "slurm.conf").write_text(text)
    for command in (
        ["ip", "link", "set", "lo", "up"],
        # Without an address beside the loopback, getaddrinfo fails.
        ["ip", "link", "add", "near", "type", "veth", "peer", "name", "far"],
        ["ip", "address", "add", "192.0.2.1/32", "dev", "near"],
        ["ip", "link", "set", "near", "up"],
        ["mount", "--bind", folder / "etc", "/etc/slurm"],  # The executor drops SLURM_CONF.
    ):
        subprocess.run(command, check=True)
    with (folder / "daemons.log").open("w") as log:
        daemons = [subprocess.Popen([name, "-D"], stdout=log, stderr=log) for name in PROGRAMS[:2]]
    try:
        deadline = time.monotonic() + 60
        while said("sinfo", "--noheader", "--format=%t") != "idle":
            if time.monotonic() > deadline:
                sys.exit(f"SLURM did not start. See {folder / 'daemons.log'}")
            time.sleep(1)
        yield
    finally:
        said("scancel", "--user=root")
        for daemon in daemons:
            daemon.terminate()
            daemon.wait()


def said(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout.strip()
