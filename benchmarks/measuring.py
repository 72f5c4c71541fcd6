"""Times and sizes, as every benchmark reports them. Process figures come from Linux's /proc."""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np


def seconds_of(action, *arguments):
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def spread_ms(seconds):
    return "median {:.2f} ms, p95 {:.2f} ms, most {:.1f} ms".format(*np.percentile(seconds, [50, 95, 100]) * 1000)


def resident_mb(pid):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def proportional_mb(pid):
    return int(re.search(r"Pss:\s+(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text())[1]) / 1024


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def children_of(pid):
    stats = (path.read_text() for path in Path("/proc").glob("[0-9]*/stat"))
    return [int(stat.split()[0]) for stat in stats if int(stat.rpartition(")")[2].split()[1]) == pid]


def run_vetel(*arguments):
    """One command's exit code, seconds and peak memory in MB."""
    # A fresh interpreter starts it, because a child's peak counts its parent's memory too.
    launcher = (
        "import resource, subprocess, sys; code = subprocess.call(sys.argv[1:], stdout=-3, stderr=-3); "
        "print(code, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    start = time.perf_counter()
    printed = subprocess.check_output(
        [sys.executable, "-c", launcher, sys.executable, "-m", "assistant", *map(str, arguments)]
    )
    code, kilobytes = map(int, printed.split())
    return code, time.perf_counter() - start, kilobytes / 1024
