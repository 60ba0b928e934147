"""Pictures for scripts. Another process draws them, so that Qt never enters the caller's.

There it could clash with a notebook's event loop, another Qt binding, or a thread of the caller.
"""

from __future__ import annotations

import os
import subprocess
from base64 import b64encode
from dataclasses import replace
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory

from tropigui.formats import registry
from tropigui.formats.options import PictureOptions
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.errors import PlanError
from tropigui.support.own_process import own_command
from tropigui.support.translation import tr

_SAID, _NOTE = "tropigui: ", "note: "
_USUAL = PictureOptions()


def write_picture(path: Path, plan: PlanData, options: PictureOptions = _USUAL) -> tuple[str, ...]:
    """Have another process draw the plan into a picture file, and return its notes."""
    with TemporaryDirectory() as folder:
        plan = replace(plan, layouts=(replace(options.layout, name="chosen"),))
        registry.write_plan(source := Path(folder, "plan.tropi"), plan)
        export = ["export", f"--view={options.view}", "--layout=chosen", "--allow-late"]
        export += ["--crews"] * options.by_crew + ["--loads"] * options.with_loads
        export += ["--", str(source), str(path)]
        done = subprocess.run(
            own_command(*export),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env=os.environ | {"PYTHONIOENCODING": "utf-8", "LANGUAGE": "en"},
        )
    lines = done.stderr.splitlines()
    if done.returncode:
        raise PlanError(
            lines[-1].removeprefix(_SAID) if lines else tr("{path}: nothing was drawn", path=path)
        )
    return tuple(line.removeprefix(_NOTE) for line in lines if line.startswith(_NOTE))


def notebook_html(headline: str, plan: PlanData) -> str:
    with TemporaryDirectory() as folder:
        try:
            write_picture(path := Path(folder, "chart.png"), plan)
        except PlanError as error:
            chart = f"<p>{escape(str(error))}</p>"
        else:
            source = f"data:image/png;base64,{b64encode(path.read_bytes()).decode()}"
            chart = f'<img src="{source}" alt="Gantt chart" style="max-width: 100%">'
    return f"<p><b>{escape(headline)}</b></p>{chart}"
