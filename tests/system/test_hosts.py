"""A run across hosts, which are network namespaces of this machine, over TCP."""

import os
import shutil
import signal
import subprocess

import pytest
from harness import (
    OFTEN,
    SKERRY,
    WAVE,
    assert_same_run,
    finish,
    islands,
    kill,
    lacking,
    skerry,
    start,
    status,
    wait_for_progress,
    write_job,
)

SUBNET = "10.77.0"
RANKS = int(os.environ.get("SKERRY_HOST_RANKS", 6))


def ip(*words):
    return subprocess.run(["ip", *words], check=True, capture_output=True, text=True).stdout


@pytest.fixture
def hosts():
    """Three namespaces on a bridge in the first. Nothing joins them to the machine's network."""
    names = [f"skerry{os.getpid()}h{number}" for number in range(3)]
    if not shutil.which("ip") or subprocess.run(["ip", "netns", "add", names[0]]).returncode != 0:
        lacking("making network namespaces needs iproute2 and root")
    try:
        ip("-n", names[0], "link", "add", "net", "type", "bridge")
        for name in names[1:]:
            ip("netns", "add", name)
            port = name[-2:]
            ip("-n", names[0], "link", "add", port, "type", "veth", "peer", "net", "netns", name)
            ip("-n", names[0], "link", "set", port, "master", "net", "up")
        for number, name in enumerate(names):
            ip("-n", name, "address", "add", f"{SUBNET}.{number + 1}/24", "dev", "net")
            ip("-n", name, "link", "set", "net", "up")
            ip("-n", name, "link", "set", "lo", "up")
        yield names
    finally:
        for name in names:
            subprocess.run(["ip", "netns", "delete", name])


def across(hosts, folder, *arguments):
    # In place of ssh. Each host has a name and a temporary folder of its own.
    agent = folder / "enter"
    agent.write_text(
        f"#!/bin/sh\nhost={hosts[0][:-1]}$((${{1##*.}} - 1)); shift\n"
        f'export TMPDIR="{folder}/$host"\n'
        'mkdir -p "$TMPDIR"\nexec ip netns exec $host unshare --uts sh -c "hostname $host; $*"\n'
    )
    agent.chmod(0o755)
    slots = ",".join(f"{SUBNET}.{number + 1}:{RANKS}" for number in range(3))
    launcher = ["mpirun", "--host", slots, "--map-by", "node", "--bind-to", "none", "-n", RANKS]
    env = {"OMPI_MCA_plm_rsh_agent": str(agent), "OMPI_MCA_btl": "self,tcp"}
    env |= {"OMPI_MCA_btl_tcp_if_include": "net", "OMPI_MCA_oob_tcp_if_include": "net"}
    return start("netns", "exec", hosts[0], *launcher, SKERRY, *arguments, program="ip", env=env)


def test_a_run_across_three_hosts_outlives_the_loss_of_one(hosts, tmp_path):
    farm = WAVE.replace("= 9", "= 16").replace("250", "400")
    keys = f"[stop]\nevaluations = 1e9\n[migration]\ninterval = 24\n{OFTEN}"
    job = write_job(tmp_path, f'history = "full"\n{farm}{keys}{islands("de", "gwo", "polish")}')
    folder = tmp_path / "spread"
    process = across(hosts, tmp_path, "run", job, "--out", folder)
    try:
        wait_for_progress(process, folder, 300)
        on_last_host = ip("netns", "pids", hosts[-1]).split()
        assert len(on_last_host) > RANKS // 3
        for pid in on_last_host:
            os.kill(int(pid), signal.SIGKILL)
        assert finish(process, expect=None).returncode != 0
    finally:
        kill(process)
    assert status(folder)["state"] == "interrupted"
    budget = status(folder)["evaluations"] + 1000
    finish(across(hosts, tmp_path, "resume", folder, "--evaluations", budget))
    flags = ["--evaluations", budget, "--set", "checkpoint.every=1h"]
    skerry("run", job, "--out", tmp_path / "alone", *flags)
    assert_same_run(folder, tmp_path / "alone")
