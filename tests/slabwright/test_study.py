"""Studies. The functions here have answers in closed form, and leave a mark each time that they run."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import distributed
import pandas as pd
import pytest

import slabwright as sw
from slabwright._cli import main
from slabwright._study.fingerprint import fingerprint

PANEL = """
concrete = {fc = 32, unit_weight = 0}
slab = {thickness = 0.2, outline = [[0, 0], [4, 0], [4, 4], [0, 4]]}
columns = [
    {at = [0.5, 0.5], size = 0.4, below = 3}, {at = [3.5, 0.5], size = 0.4, below = 3},
    {at = [0.5, 3.5], size = 0.4, below = 3}, {at = [3.5, 3.5], size = 0.4, below = 3},
]
loads = [{case = "Q", pressure = 5}]
"""


def test_every_combination_is_a_row_and_a_bad_case_stops_nothing():
    def carried(span, pressure):
        floor = sw.Floor(
            concrete=sw.Concrete(fc=32),
            slab=sw.Slab(thickness=0.2, outline=[(0, 0), (span, 0), (span, 3), (0, 3)]),
            supports=[sw.Support(edges="all")],
            loads=[sw.Load(case="Q", pressure=pressure)],
        )
        return {"reaction": sw.analyse(floor, mesh_size=1)["Q"].reactions.total}

    done = sw.study(carried, {"span": [2, 0, 4], "pressure": [1, 5]}, workers=2)
    table = done.to_dataframe()
    assert list(table) == ["span", "pressure", "reaction", "error"]
    assert list(table.span) == [2, 2, 0, 0, 4, 4]
    sound = table[table.error == ""]
    assert list(sound.reaction) == pytest.approx(list(3 * sound.span * sound.pressure))
    assert [case["span"] for case, reason in done.failed if "outline" in reason] == [0, 0]


def test_a_case_that_kills_its_process_is_recorded_alone():
    table = sw.study(lambda n: os._exit(1) if n == 3 else n * n, {"n": range(8)}, workers=2).to_dataframe()
    assert list(table.n[table.error.str.contains("died")]) == [3]
    assert list(table.value.dropna()) == [0, 1, 4, 16, 25, 36, 49]


def test_only_changed_and_failed_cases_run_again(tmp_path):
    def powers(n):
        return [{"power": p, "result": n**p, "inverse": 1 / n} for p in (1, 2)]

    first = sw.study(powers, {"n": [0, 1, 2, 3]}, folder=tmp_path)
    second = sw.study(powers, {"n": [0, 1, 2, 5]}, folder=tmp_path)
    assert (first.computed, second.computed, second.reused) == (4, 2, 2)
    assert list(second.to_dataframe().result.dropna()) == [1, 1, 2, 4, 5, 25]
    assert second.failed == (({"n": 0}, "ZeroDivisionError: division by zero"),)
    for saved in tmp_path.iterdir():
        saved.write_text("{")
    assert sw.study(powers, {"n": [1, 2]}, folder=tmp_path).computed == 2


def test_a_change_to_a_helper_a_constant_or_a_model_file_is_noticed(tmp_path):
    def mark(factor=2, sign="+"):
        space = {"__name__": "__main__"}
        source = f"K = {factor}\ndef helper(n): return K {sign} n\n"
        exec(source + f"def f(n): return [helper(n) for _ in open({str(tmp_path / 'a.toml')!r})]", space)
        return fingerprint(space["f"])

    (tmp_path / "a.toml").write_text("1")
    marks = [mark(), mark(factor=3), mark(sign="-")]
    assert mark() == marks[0]
    (tmp_path / "a.toml").write_text("2")
    assert len({*marks, mark()}) == 4
    assert fingerprint({"n": 1}) != fingerprint({"n": "1"})
    assert fingerprint(sw.Concrete(fc=32)) != fingerprint(sw.Concrete(fc=40))


def test_a_study_killed_halfway_resumes_to_the_same_table(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, time, slabwright as sw\n"
        "def third(n):\n"
        "    while n >= 10 and os.path.exists('hold'): time.sleep(0.05)\n"
        "    return {'third': n / 3, 'name': f'case {n}'}\n"
        "done = sw.study(third, {'n': range(20)}, folder='saved', workers=2)\n"
        "done.to_dataframe().to_pickle('table.pkl')\n"
        "print(done.reused)\n"
    )
    (tmp_path / "hold").touch()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "script.py"], cwd=tmp_path, **quiet) as process:
        while len(list(tmp_path.glob("saved/[!.]*.json"))) < 10 and process.poll() is None:
            time.sleep(0.05)
        process.kill()
    (tmp_path / "hold").unlink()
    again = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert again.stdout.strip() == "10"
    rows = [{"n": n, "third": n / 3, "name": f"case {n}", "error": ""} for n in range(20)]
    pd.testing.assert_frame_equal(pd.read_pickle(tmp_path / "table.pkl"), pd.DataFrame(rows), check_exact=True)


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_dask_cluster_is_used_by_its_address(tmp_path):
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**options) as cluster:
        done = sw.study(
            lambda n: {"inverse": 1 / n, "worker": distributed.get_worker().address},
            {"n": [0, 1, 2, 4]},
            cluster=cluster.scheduler_address,
            folder=tmp_path,
        )
        workers = set(cluster.scheduler_info["workers"])
    table = done.to_dataframe().dropna()
    assert list(table.inverse) == [1, 0.5, 0.25]
    assert set(table.worker) <= workers
    assert "ZeroDivisionError" in done.failed[0][1]


@pytest.mark.parametrize(
    ("cases", "options", "words"),
    [
        ({"n": 3}, {}, "'n' needs a list"),
        ({"n": []}, {}, "there are none"),
        ([3], {}, r"cases\[0\]"),
        ({"a": range(2000), "b": range(2000)}, {}, "4,000,000 cases"),
        ({"n": [1]}, {"workers": 0}, "workers"),
    ],
)
def test_bad_studies_are_refused(cases, options, words):
    with pytest.raises(sw.RequestError, match=words):
        sw.study(abs, cases, **options)


def study_file(folder, text):
    (folder / "panel.toml").write_text(PANEL)
    (folder / "study.toml").write_text(f'model = "panel.toml"\nmesh_size = 1\n{text}')
    return str(folder / "study.toml")


def test_the_command_varies_a_model_file(tmp_path, capsys):
    file = study_file(tmp_path, '[vary]\n"loads[0].pressure" = [2, "3 kPa"]\nslab.thickness = [0.2, "=220"]')
    assert main(["study", file, "--json", "--out", str(tmp_path / "out")]) == 1
    rows = json.loads(capsys.readouterr().out)["rows"]
    # By symmetry each column takes a quarter of 16 m2.
    assert [row["max reaction (kN)"] for row in rows[::2]] == pytest.approx([8, 12], rel=2e-3)
    assert all("slab.thickness" in row["error"] for row in rows[1::2])
    assert "'=220" in Path(tmp_path, "out/study.csv").read_text("utf-8")
    main(["study", file, "--out", str(tmp_path / "out")])
    assert "2 run, 2 reused" in capsys.readouterr().out
    (tmp_path / "panel.toml").write_text(PANEL.replace("fc = 32", "fc = 40"))
    main(["study", file, "--out", str(tmp_path / "out")])
    assert "4 run, 0 reused" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('vary = {"slab.thicknes" = [0.2]}', "Did you mean 'thickness'"),
        ('vary = {"loads[1].pressure" = [2]}', "no entry [1]"),
        ('vary = {"loads.pressure" = [2]}', "Pick an entry"),
        ('vary = {"slab.thickness" = 0.2}', "needs a list"),
        ("", "[vary]"),
    ],
)
def test_a_bad_study_file_is_refused_before_any_case_runs(tmp_path, capsys, text, words):
    assert main(["study", study_file(tmp_path, text)]) == 2
    assert words in capsys.readouterr().err
    assert not (tmp_path / "study.cases").exists()


def test_a_case_that_cannot_be_sent_or_unpacked_fails_alone_and_says_why():
    class Unreadable:
        def __reduce__(self):
            return int, ("one",)

    done = sw.study(lambda n: n, {"n": [Unreadable(), (n for n in ()), 3]}, workers=1)
    unreadable, unsendable = (reason for _, reason in done.failed)
    assert "invalid literal" in unreadable and "cannot be sent" in unsendable
    assert list(done.to_dataframe().value.dropna()) == [3]
