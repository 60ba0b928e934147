"""Each way of installing, tried from outside in a new place.

These download and build for minutes, so they run only by name, on Linux:

    python3 packaging/bootstrap.py test tests/packaging/trials.py [-k wheel | git | bundle]
"""

import csv
import json
import os
import shutil
import subprocess
import sys

import pytest

import system_packages
import tropigui
from bootstrap import CHECKOUT
from tests.formats.planners import files
from tests.formats.planners.benchmarks.test_progen import NETWORK
from tests.formats.tables.files.test_other_workbooks import excel_97_of, open_document_of
from tests.packaging.desktop import eventually, running, virtual_desktop
from tests.plans import link, long_record, task

TOOLS = (
    system_packages.program("git", "git", "git"),
    system_packages.program("xdotool", "xdotool", "xdotool"),
    system_packages.program("xprop", "x11-utils", "xorg-xprop"),
)
TABLE = "Task,Duration,Predecessors\nA,2,\nB,1,A\n"
SOURCES = {
    ".csv": (TABLE, 2),
    ".txt": (TABLE, 2),
    ".tsv": (TABLE.replace(",", "\t"), 2),
    ".sch": (NETWORK, 9),
    ".gan": (files.gantt_file(files.bar(1, 2, files.depend(2)), files.bar(2, 3)), 1),
    ".xer": (
        files.p6_file(files.activity(1), files.activity(2), TASKPRED=[files.relation(1, 2)]),
        1,
    ),
}


def pip_install(source, folder, *options):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv/bin/python"]
    # Python compiles the few modules that are used sooner than pip compiles them all.
    install = ["install", "-q", "--no-compile", "--prefer-binary", *options, source]
    subprocess.run([*pip, *install], cwd=folder, check=True)
    return folder / "venv/bin/tropigui"


def wheel(folder):
    """With the newest version of every dependency, to meet a library's change early."""
    build = [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", CHECKOUT]
    subprocess.run(build, cwd=folder, check=True)
    return pip_install(next(folder.glob("*.whl")), folder)


def git(folder):
    return pip_install(
        f"git+{CHECKOUT.as_uri()}", folder, "-c", CHECKOUT / "packaging/constraints.txt"
    )


def bundle(folder):
    build = [sys.executable, CHECKOUT / "packaging/bootstrap.py", "bundle", "--into", folder]
    subprocess.run(build, check=True)
    return (folder / "tropigui").rename(folder / "moved elsewhere") / "tropigui"


@pytest.fixture(scope="module", params=[wheel, git, bundle])
def program(request, tmp_path_factory):
    system_packages.provide(TOOLS)
    folder = tmp_path_factory.mktemp(request.param.__name__)
    yield request.param(folder)
    shutil.rmtree(folder)


@pytest.fixture
def variables(tmp_path):
    """Nothing of the project's environment, and a new home."""
    return {"PATH": os.defpath, "HOME": str(tmp_path), "LANG": "C.UTF-8"}


@pytest.fixture
def run(program, variables, tmp_path):
    def run(*words, **more):
        options = {"cwd": tmp_path, "env": variables | more, "capture_output": True, "text": True}
        done = subprocess.run([program, *words], **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def small(tmp_path):
    """θ is 2 days."""
    plan = tropigui.Plan([task("A", 2), task("B", name="Щит")], [link("A", "B", type="FS")])
    tropigui.save(plan, tmp_path / "small.tropi")
    return "small.tropi"


def test_it_knows_its_version(run):
    assert run("--version") == f"tropigui {tropigui.__version__}\n"


def test_it_holds_what_its_users_need(program):
    names = {path.name for path in program.parents[1].rglob("*")}
    assert {"tropi.schema.json", "LICENSE.md", "method.md", "conflict.png"} <= names
    if program.parent.name == "bin":
        assert (program.parent / "tropigui-window").is_file()
        assert list(program.parents[1].glob("lib/*/site-packages/tropigui/py.typed"))
    else:
        assert {"LGPL-3", "tropigui.desktop", "install.sh"} <= names
        assert not [name for name in names if name.startswith(("libreadline", "readline."))]


@pytest.mark.parametrize("suffix", SOURCES)
def test_it_imports(suffix, run, tmp_path):
    text, theta = SOURCES[suffix]
    (tmp_path / f"plan{suffix}").write_bytes(text if isinstance(text, bytes) else text.encode())
    answer = run("solve", f"plan{suffix}", "--json", "--objective", "start-spread")
    assert json.loads(answer)["theta"] == theta


@pytest.mark.parametrize("write", [open_document_of, excel_97_of])
def test_it_imports_other_workbooks_with_no_warning(write, run, tmp_path):
    (tmp_path / "plan.xls").write_bytes(write([line.split(",") for line in TABLE.split()]))
    words = ("solve", "plan.xls", "--json", "--objective", "start-spread")
    assert json.loads(run(*words, PYTHONWARNINGS="error"))["theta"] == 2


@pytest.mark.parametrize("suffix", [".tropi", ".csv", ".xlsx", ".xml"])
def test_it_reads_what_it_exports(suffix, run, small):
    run("export", small, f"out{suffix}")
    answer = json.loads(run("solve", f"out{suffix}", "--json", "--objective", "start-spread"))
    assert (answer["theta"], answer["tasks"][1]["name"]) == (2, "Щит")


@pytest.mark.parametrize("view", ["gantt", "graph"])
@pytest.mark.parametrize(("suffix", "mark"), [(".png", "PNG"), (".svg", "Щит"), (".pdf", "/Font")])
def test_it_exports_pictures(suffix, mark, view, run, small, tmp_path):
    run("export", small, f"out{suffix}", "--view", view)
    assert mark.encode() in (tmp_path / f"out{suffix}").read_bytes()


def test_it_compiles_once_for_a_large_plan(run, tmp_path):
    tropigui.save(plan := tropigui.Plan(**long_record(10_000)), tmp_path / "large.tropi")
    first, second = (run("solve", "large.tropi", "--json", NUMBA_DEBUG_CACHE="1") for _ in "12")
    assert "data saved" in first
    assert "data loaded" in second
    assert "data saved" not in second
    assert json.loads(second.splitlines()[-1]) == tropigui.solve(plan).to_dict()


def test_it_levels_with_both_searches(run, tmp_path):
    tasks = [tropigui.Task(name, duration=2, uses={"crew": 2}) for name in "ABC"]
    crew = [tropigui.Resource("crew", capacity=3)]
    tropigui.save(tropigui.Plan(tasks, resources=crew), tmp_path / "few.tropi")
    proved = json.loads(run("level", "few.tropi", "out.tropi", "--json", "--seconds", "60"))
    assert proved == {"status": "optimal", "theta": 4, "bound": 4, "links": 2}
    tasks = [tropigui.Task(str(k), duration=2, uses={"crew": 2}) for k in range(3_000)]
    tropigui.save(tropigui.Plan(tasks, resources=crew), tmp_path / "many.tropi")
    found = json.loads(run("level", "many.tropi", "out.tropi", "--json", "--seconds", "0"))
    assert found["theta"] == 5_998


def test_its_window_opens_an_example_and_exports_it(program, variables, tmp_path):
    with virtual_desktop() as desktop, (tmp_path / "messages").open("w") as messages:
        variables["DISPLAY"] = desktop.display
        with running([program], cwd=tmp_path, env=variables, stderr=messages) as application:
            window = desktop.focus("– TropiGUI$")
            assert "Icon (" in desktop.run("xprop", "-id", window, "_NET_WM_ICON")
            desktop.press("alt+f", "x", "Return")
            desktop.focus("^Clinic opening")
            desktop.press("ctrl+e")
            desktop.focus("^Export")
            desktop.enter(str(exported := tmp_path / "schedule.csv"))
            eventually(exported.exists, "the export")
            desktop.focus("^Clinic opening")
            desktop.press("shift+F1")
            desktop.focus("^TropiGUI Manual")
            desktop.focus("^Clinic opening")
            desktop.press("ctrl+q")
            assert application.wait(60) == 0
    assert "Traceback" not in (tmp_path / "messages").read_text()
    rows = csv.DictReader(exported.read_text(encoding="utf-8-sig").splitlines())
    starts = [float(row["Start (days)"]) for row in rows]
    assert max(starts) - min(starts) == 7
