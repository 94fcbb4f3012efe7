"""Checks that a sweep through a real SLURM gives the numbers of a local run.

    sudo .venv/bin/python tests/cluster/one_node_slurm.py [STUDY]

It starts a one-node SLURM, runs the study through it and without it, and stops it again.
SLURM's daemons can be bound to the loopback address, but srun always listens on every address.
So all of it runs in a network namespace that has no other interface, and in a process namespace
that takes every daemon and job with it when this script ends, however it ends.
"""

import json
import os
import shlex
import shutil
import socket
import subprocess
import sys
import time
from collections import Counter
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1]))  # This is a script, so pytest does not do it.
from support import leaves

PROGRAMS = ("slurmctld", "slurmd", "sbatch", "srun", "unshare", "ip", "ss")
INSTALL = (
    "apt-get install slurmctld slurmd slurm-client iproute2, and pip install 'toolgauge[slurm]'"
)
ISOLATED = ["unshare", "--net", "--uts", "--pid", "--mount-proc", "--fork", "--kill-child"]

# Nothing outside the namespace can reach the daemons, so they need no authentication.
CONFIGURATION = """
ClusterName=toolgauge
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cores} RealMemory={memory_mb}
PartitionName=test Nodes=localhost Default=YES State=UP
"""


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout.strip()


def loopback_only():
    if [name for _, name in socket.if_nameindex() if output("ip", "-o", "addr", "show", name)]:
        sys.exit("This is not a network namespace of its own; SLURM was not started.")
    socket.sethostname("localhost")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    # With 127.0.0.1 alone, glibc takes the machine to have no IPv4 and resolves nothing.
    subprocess.run(["ip", "addr", "add", "127.0.0.2/8", "dev", "lo"], check=True)


@contextmanager
def slurm(folder):
    configuration = folder / "slurm.conf"
    memory_mb = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2**21
    cores = len(os.sched_getaffinity(0))
    configuration.write_text(CONFIGURATION.format(folder=folder, cores=cores, memory_mb=memory_mb))
    for name in ("state", "spool", "bin"):
        (folder / name).mkdir()
    # Snakemake's plugin clears SLURM_CONF before it calls srun.
    srun = shlex.join(["env", f"SLURM_CONF={configuration}", shutil.which("srun")])
    (folder / "bin/srun").write_text(f'#!/bin/sh\nexec {srun} "$@"\n')
    (folder / "bin/srun").chmod(0o755)
    os.environ["SLURM_CONF"] = str(configuration)
    os.environ["PATH"] = f"{folder / 'bin'}:{os.environ['PATH']}"

    with (folder / "daemons.log").open("w") as log:
        daemons = [subprocess.Popen([d, "-D"], stdout=log, stderr=log) for d in PROGRAMS[:2]]
    try:
        deadline = time.monotonic() + 60
        while output("sinfo", "--noheader", "--format=%T") != "idle":
            if time.monotonic() > deadline or any(d.poll() is not None for d in daemons):
                sys.exit(f"SLURM did not start:\n{(folder / 'daemons.log').read_text()}")
            time.sleep(0.5)
        sockets = [line.split()[3] for line in output("ss", "-Hltn").splitlines()]
        if not sockets or not all(address.startswith("127.") for address in sockets):
            sys.exit(f"SLURM listens on {sockets}, not on the loopback address alone.")
        print(f"{output('sinfo', '--version')} listens on {', '.join(sorted(sockets))}.")
        yield
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait(60)


def run(study, out, *options):
    """The summary, and the plan of the jobs that ran."""
    command = [sys.executable, "-m", "toolgauge", "run", study, "--out", out, "--", *options]
    done = subprocess.run(command, capture_output=True, text=True, timeout=3600)
    if done.returncode:
        logs = [log.read_text() for log in out.glob(".snakemake/slurm_logs/**/*.log")]
        sys.exit("\n".join([done.stderr, *logs]))
    plan = json.loads((out / "cache/plan.json").read_text())
    finished = {
        job: json.loads((out / job / "job.json").read_text())
        for job in plan
        if (out / job / "result.json").is_file()
    }
    return json.loads((out / "summary.json").read_text()), finished


def check_queue(plan):
    """Every mesh and solve went through SLURM with what the plan gave it, and no small rule."""
    listing = output("squeue", "--noheader", "--states=all", "--format=%k|%T|%m|%l|%C")
    stages = Counter()
    for line in listing.splitlines():
        comment, state, memory, limit, cores = line.split("|")
        stage, _, job = comment.removeprefix("rule_").partition("_wildcards_")
        planned = plan[f"cache/{stage}/{job}"]
        minutes = sum(int(part) * 60**n for n, part in enumerate(limit.split(":")[-2::-1]))
        megabytes = float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]
        print(f"  {stage:<8}{state:<11}{memory:>6} {minutes:>3} min {cores:>2} cores")
        if minutes != planned["minutes"] or abs(megabytes / planned["memory_mb"] - 1) > 0.01:
            sys.exit(f"The plan gave this job {planned}.")
        stages[stage] += 1
    expected = Counter(folder.split("/")[1] for folder in plan)
    if any(stages[s] != expected[s] for s in ("mesh", "solve")) or stages["gauges"]:
        sys.exit(f"SLURM ran {dict(stages)} of the plan's {dict(expected)}.")


def compare(study):
    loopback_only()
    with TemporaryDirectory(prefix="toolgauge-slurm-") as name, slurm(folder := Path(name)):
        local, _ = run(study, folder / "local")
        # This SLURM keeps no accounts, so it is asked for its queue instead.
        options = ["--slurm-no-account", "--slurm-status-command=squeue"]
        options += ["--slurm-init-seconds-before-status-checks=2"]
        queued, plan = run(study, folder / "through slurm", "--workflow-profile=slurm", *options)
        check_queue(plan)

    here, there = dict(leaves(local)), dict(leaves(queued))
    if differing := [key for key in here | there if here.get(key) != there.get(key)]:
        sys.exit("\n".join(f"{key}: {here.get(key)} != {there.get(key)}" for key in differing))
    numbers = sum(isinstance(value, float) for value in here.values())
    designs = len(local.get("designs", []))
    print(f"All {numbers} numbers of summary.json, with {designs} designs, are identical.")


if __name__ == "__main__":
    study = Path(sys.argv[1] if sys.argv[1:] else Path(__file__).with_name("sweep.yaml"))
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    if not all(map(shutil.which, PROGRAMS)) or not find_spec("snakemake_executor_plugin_slurm"):
        sys.exit(f"This check needs: {INSTALL}.")
    if os.geteuid():
        sys.exit("Run it as root: SLURM's node daemon and the namespaces need that.")
    if os.environ.get("TOOLGAUGE_ISOLATED") != "1":
        os.environ["TOOLGAUGE_ISOLATED"] = "1"
        os.execvp("unshare", [*ISOLATED, sys.executable, __file__, str(study)])
    compare(study)
