"""The program that imports us is left as it was."""

import logging
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import dask
import distributed
import gmsh
import pytest
from floors import EXAMPLES, box, python, simple

import slabwright as sw
from slabwright._cli import main

PANEL = """
import slabwright as sw
outline = [(0, 0), (6, 0), (6, 4), (0, 4)]
floor = sw.Floor(concrete={"fc": 32}, slab={"thickness": 0.2, "outline": outline}, supports=[{"edges": "all"}])
"""


@pytest.mark.skipif(os.name != "posix", reason="It needs signals")
@pytest.mark.parametrize("call", ["sw.analyse(floor)", "ThreadPoolExecutor().submit(sw.analyse, floor).result()"])
def test_meshing_keeps_the_handling_of_signals(call):
    code = f"""
import os, signal
from concurrent.futures import ThreadPoolExecutor
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
{PANEL}
{call}
os.kill(os.getpid(), signal.SIGTERM)
reader, writer = os.pipe()
os.close(reader)
try:
    os.write(writer, b"x")
except BrokenPipeError:
    print("raised")
"""
    assert python(code).stdout.split() == ["handled", "raised"]


def test_a_callers_own_gmsh_model_meshes_as_it_would_have():
    def triangles(between):
        gmsh.initialize(interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
            gmsh.model.occ.synchronize()
            between()
            gmsh.model.mesh.generate(2)
            return len(gmsh.model.mesh.getElementsByType(2)[0]), gmsh.model.list()
        finally:
            gmsh.finalize()

    assert triangles(lambda: sw.analyse(simple(box(0, 0, 60, 40)), mesh_size=10)) == triangles(lambda: None)


def test_reading_meshes_in_threads_keeps_the_standard_streams(tmp_path):
    sw.write_mesh(sw.analyse(simple(), mesh_size=0.3), tmp_path / "a.msh")
    before, tables = (sys.stdout, sys.stderr), {"concrete": {"fc": 32}, "slab": {"thickness": 0.2}}
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: sw.from_mesh(tmp_path / "a.msh", **tables), range(6)))
    assert (sys.stdout, sys.stderr) == before


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_the_report_is_written_though_the_output_is_not_read(tmp_path, options):
    model = str(EXAMPLES / "wall_supported.toml")
    command = [sys.executable, "-m", "slabwright", "check", model, "--actions", "frame", "--out", tmp_path, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert (tmp_path / "report.html").exists()


def test_a_case_that_kills_its_dask_worker_fails_alone():
    def case(n):
        time.sleep(0.6 if n else 0.2)
        return n or os._exit(9)

    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=3, silence_logs=logging.CRITICAL, **addresses
        ) as cluster,
    ):
        done = sw.study(case, {"n": [0, 1, 2]}, cluster=cluster.scheduler_address, progress=False)
    assert [case for case, _ in done.failed] == [{"n": 0}]


def test_cases_times_what_is_varied_is_within_the_limit(tmp_path, capsys):
    varied = "".join(f'"{key}" = {list(range(21, 121))}\n' for key in ("concrete.fc", "concrete.unit_weight"))
    text = f"model = '{EXAMPLES / 'wall_supported.toml'}'\n[vary]\n{varied}" + '[[cases]]\nname = "a"\n' * 101
    (tmp_path / "s.toml").write_text(text)
    assert main(["study", str(tmp_path / "s.toml")]) == 2
    assert "1,010,000 cases" in capsys.readouterr().err


def test_mkl_may_be_set_to_wide_integers(monkeypatch):
    monkeypatch.setenv("MKL_INTERFACE_LAYER", "ILP64")
    monkeypatch.setenv("SLABWRIGHT_SOLVER", "pardiso")
    done = python(PANEL + "print(round(sw.analyse(floor)['G'].reactions.total, 3))")
    assert float(done.stdout) == pytest.approx(24 * 0.2 * 24)


def test_a_fraction_is_no_grid_line(capsys):
    assert main(["run", str(EXAMPLES / "flat_plate.toml"), "--method", "frame", "--line", "0.6"]) == 2
    assert "whole number" in "".join(capsys.readouterr())
