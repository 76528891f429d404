"""Times us and the peers in one run, each in a new process, and prints the table in docs/performance.md.

Run it on Linux as: python benchmarks/speed [PART ...], where the parts are listed at the foot of this file.
A peer that is not installed is left out. They come from: pip install ngsolve openseespy PyNiteFEA
"""

import json
import os
import subprocess
import sys
import time
from importlib.util import find_spec
from operator import itemgetter
from pathlib import Path

HERE = Path(__file__).parent


def measure(job, *arguments, **variables):
    code = f"import json, {job.split('.')[0]}; print('\\n=', json.dumps({job}(*{arguments!r})))"
    environment = {**os.environ, "PYTHONPATH": str(HERE), **variables}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout.rpartition("\n=")[2].splitlines()[0])


def row(job, measured, target="", met=None):
    print(f"| {job} | {measured} | {target} | {'' if met is None else 'met' if met else '**missed**'} |", flush=True)


def clamped():
    def to_accuracy(found):
        return f"{found['seconds']:.3g} s to {100 * found['error']:.2f} % on {found['divisions']} divisions"

    ours = measure("clamped.to_accuracy", "ours")
    row("Clamped square", to_accuracy(ours))
    for name, module, target in (("OpenSees", "openseespylinux", 30), ("PyNite", "Pynite", 200)):
        if spec := find_spec(module):
            peer = measure("clamped.to_accuracy", name.lower(), LD_LIBRARY_PATH=str(Path(spec.origin).parent / "lib"))
            ratio = peer["seconds"] / ours["seconds"]
            row(
                f"The same by {name}",
                f"{to_accuracy(peer)}: {ratio:.0f} times ours",
                f"{target} times",
                ratio >= target,
            )


def mesh():
    for triangles in (10_000, 50_000) if find_spec("ngsolve") else ():
        turns = [[measure("same_mesh.timed", name, triangles) for name in ("ngsolve", "ours")] for _ in range(3)]
        peer, ours = (min(own, key=itemgetter("seconds")) for own in zip(*turns, strict=True))
        row(f"{peer['triangles']:,} triangles and 48 cases by NGSolve", f"{peer['seconds']:.2f} s")
        assert abs(ours["moment"] / peer["moment"] - 1) < 1e-5, (ours, peer)
        ratio = ours["seconds"] / peer["seconds"]
        row("The same by us", f"{ours['seconds']:.2f} s: {ratio:.2f} of NGSolve's", 0.5, ratio <= 0.5)


def described(found):
    return f"{found['seconds']:.1f} s ({found['analysed']:.1f} s to factorise), {found['GB']:.2f} GB"


def flat_plate(bays, seconds, memory):
    found = measure("whole_jobs.envelopes", *bays)
    job = f"Envelopes on {bays[0]} x {bays[1]} bays ({found['triangles']:,} triangles)"
    row(job, described(found), f"{seconds} s, {memory} GB", found["seconds"] <= seconds and found["GB"] <= memory)


def floors():
    flat_plate((8, 6), 5, 1.5)
    row("Refusing 50 x 40 bays", f"{measure('whole_jobs.refusal', 50, 40)['seconds']:.1f} s")


def check():
    small, large = (measure("whole_jobs.checked", *bays) for bays in ((4, 3), (12, 10)))
    row(f"`check` on 12 bays ({small['triangles']:,} triangles)", f"{small['seconds']:.1f} s, {small['GB']:.2f} GB")
    ratio = large["seconds"] / small["seconds"]
    row(
        f"`check` on 120 bays ({large['triangles']:,} triangles)",
        f"{large['seconds']:.1f} s: {ratio:.1f} times that, {large['GB']:.2f} GB",
        "15 times, 2 GB",
        ratio <= 15 and large["GB"] < 2,
    )


def cracked():
    found = measure("whole_jobs.cracked", 3, 3)
    ratio = found["seconds"] / found["elastic"]
    row(
        "The usual history on 3 x 3 bays",
        f"{found['seconds']:.1f} s: {ratio:.1f} times the elastic",
        "8 times",
        ratio < 8,
    )


def large():
    flat_plate((24, 20), 180, 8)
    found = measure("whole_jobs.at_the_limit")
    row(f"At the limit: {found['triangles']:,} triangles", described(found))


def commands():
    found = measure("commands.run_with_and_without_out")
    ratio = found["out"] / found["plain"]
    row("`run` on the example", f"{found['plain']:.1f} s")
    row("The same with `--out`", f"{found['out']:.1f} s: {ratio:.2f} times that", "2 times", ratio <= 2)


def viewer():
    seconds = measure("viewer.switch_panel")["seconds"]
    row("Switching a panel in the viewer", f"{seconds:.3f} s", "0.2 s", seconds < 0.2)


def start():
    commands = {"import slabwright": ["-c", "import slabwright"], "slabwright --help": ["-m", "slabwright", "--help"]}
    for name, arguments in commands.items():
        times = []
        for _ in range(5):
            began = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
            times.append(time.perf_counter() - began)
        row(f"`{name}`", f"{sorted(times)[2]:.2f} s", "0.5 s", sorted(times)[2] <= 0.5)


def study():
    one, two = (measure("whole_jobs.study", workers)["seconds"] for workers in (1, 2))
    measured = f"{one:.1f} s on one core, {two:.1f} s on two: {one / two:.2f} times"
    row("A study of 60 floors", measured, "1.7 times", one / two >= 1.7)


if __name__ == "__main__":
    parts = {
        part.__name__: part for part in (clamped, mesh, floors, check, cracked, large, commands, viewer, start, study)
    }
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"There is no part {unknown.pop()!r}. Choose from {', '.join(parts)}.")
    print("| Job | Measured | Target | |\n|---|---|---|---|")
    for name in sys.argv[1:] or parts:
        parts[name]()
