"""What many tests need."""

import os
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest

from toolgauge.errors import InputError, RunError
from toolgauge.files.writing import read_json
from toolgauge.report.run import Run
from toolgauge.study.reading import open_study
from toolgauge.workflow.job import ERROR_FILE, RESULT_FILE, run_job
from toolgauge.workflow.planning import plan_study

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("TOOLGAUGE_DATA", ROOT.parent / "shared/data"))
THESIS = ROOT / "examples/thesis/study.yaml"
ONLY_NEU0 = {f"tools.{tool}": None for tool in ("NEG2", "NEG1", "POS1", "POS2")}
_ONLY_SHOWN = ("pictures", "export", "report")


def require(available, what):
    """Skip the test, saying why. In CI, fail it."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def toolgauge(*arguments, **options):
    """Run the command as a user would."""
    command = [sys.executable, "-m", "toolgauge", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=900, **options)


def compute(study, out, changes=None):
    """Run a study's jobs in this process, all but its pictures, exports and report."""

    def run(plan, targets):
        wanted = {job.folder for job in plan.needed_for(targets)}
        waiting = [job.folder for job in plan.write(out) if job.folder in wanted]
        with chdir(out):
            for folder in waiting:
                if run_job(Path(folder), threads=1):
                    error = read_json(Path(folder, ERROR_FILE))
                    cause = error["input"]
                    raise InputError(**cause) if cause else RunError(error["message"])
        return [read_json(out / job.folder / RESULT_FILE) for job in targets]

    source = open_study(study).changed(changes or {})
    plan = plan_study(source, evaluate=run)
    run(plan, [job for job in plan.jobs.values() if job.stage not in _ONLY_SHOWN])
    jobs = {
        stage: {label: out / job.folder for label, job in labelled.items()}
        for stage, labelled in plan.reported.items()
    }
    return Run(source.study(), jobs, plan.jobs["cache/report"].arguments["provenance"])


def leaves(value, path=()):
    """Yield the values of a JSON tree with their paths, for comparing two trees."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, key))
    else:
        yield path, value
