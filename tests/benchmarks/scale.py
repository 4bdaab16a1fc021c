"""The default method on large networks, for all four problems."""

import json
import subprocess
import sys

from freshcast import Problem
from tests.benchmarks.tables import table

# Each runs in a process of its own, so that the peak of memory is its own.
SCALE = """
import json, pathlib, random, re, resource, sys, time, freshcast
nodes, problem, limit = int(sys.argv[1]), sys.argv[2], float(sys.argv[3])
rng = random.Random(0)
edges = {(rng.randrange(v), v) for v in range(1, nodes)}
while len(edges) < 5 * nodes:
    edges.add(tuple(sorted(rng.sample(range(nodes), 2))))
edges = sorted(edges)
freshcast.solve([(0, 1)], problem=problem)
seen, start = [], time.perf_counter()
note = lambda result: seen.append(time.perf_counter() - start)
result = freshcast.solve(edges, 0, problem, time_limit=limit, on_progress=note)
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
if (status := pathlib.Path("/proc/self/status")).exists():  # on Linux the peak above includes the parent's
    peak = int(re.search("VmHWM:[^0-9]*([0-9]+)", status.read_text())[1]) / 2**10
print(json.dumps([seen[0], seconds, peak, result.total / result.bound_total]))
"""


def measure(nodes, problem, limit):
    command = [sys.executable, "-c", SCALE, str(nodes), problem, str(limit)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def run(options):
    nodes, rows = 1_000 if options.quick else 10_000, []
    for problem in Problem:
        _, seconds, megabytes, ratio = measure(nodes, problem, 1 if options.quick else 5)
        small, large = (min(measure(n, problem, 0)[0] for _ in range(5)) for n in (nodes, 10 * nodes))
        figures = f"{seconds:.1f} s", f"{megabytes:.0f} MB", f"{ratio:.3f}", f"{small:.2f} s"
        rows.append([problem.abbreviation, *figures, f"{large:.2f} s, {large / small:.1f} times"])
    header = ["problem", "whole solve", "peak memory", "over bound", "first schedule", "at ten times"]
    return f"""## Large networks

A random network of {nodes:,} nodes and {5 * nodes:,} links, solved by `auto` with its default limit.
The targets are a schedule within 5 s and 500 MB, and a first schedule that takes at most 15 times as long at
ten times the size.

{table(header, rows)}

Times start from a list of links, and a first schedule's is the best of five runs. Memory is the whole
process's.
"""
