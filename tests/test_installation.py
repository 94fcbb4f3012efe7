"""The package as users get it. Its dependencies are borrowed from the running environment."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from pytest import approx
from support import ROOT, require

pytestmark = pytest.mark.xdist_group("installation")


def call(*command, cwd=None):
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    done = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(source, folder):
    """By way of the source distribution, as a release is built."""
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
    return next(folder.glob("*.whl"))


def git_url(source, folder):
    require(shutil.which("git"), "git")
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "Test"]):
        call(*git, *arguments)
    return f"git+{source.as_uri()}"


def install(packaged, folder):
    """Return the new environment. The source that it was installed from is gone."""
    unwanted = shutil.ignore_patterns(
        ".venv", ".git", ".*_cache", "__pycache__", "results", "build", "node_modules"
    )
    source = shutil.copytree(ROOT, folder / "source", ignore=unwanted)
    package = packaged(source, folder / "dist")
    prefix = folder / "Ana's tools"
    venv.create(prefix, symlinks=True)
    (packages_of(prefix) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip = [prefix / "bin/python", "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    call(*pip, "--no-deps", "--ignore-installed", package)
    shutil.rmtree(source)
    return prefix


def packages_of(prefix):
    return next(prefix.glob("lib/*/site-packages"))


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("wheel"))


def test_git_installs_the_same_files_as_the_wheel(from_wheel, tmp_path):
    """So one run serves for both, which matters because each must first compile the solver."""

    def files(prefix):
        packages = packages_of(prefix)
        found = [*packages.glob("toolgauge/**/*"), *packages.glob("toolgauge-*/entry_points.txt")]
        return {
            file.relative_to(packages): file.read_bytes()
            for file in found
            if file.is_file() and "__pycache__" not in file.parts
        }

    from_git = install(git_url, tmp_path)
    assert files(from_git) == files(from_wheel)
    call(from_git / "bin/toolgauge", "init", tmp_path / "holder")
    assert (tmp_path / "holder/study.yaml").is_file()


@pytest.mark.parametrize("packaged", [wheel, pytest.param(git_url, marks=pytest.mark.slow)])
def test_init_and_run_in_an_empty_folder(packaged, from_wheel, tmp_path):
    prefix = from_wheel if packaged is wheel else install(packaged, tmp_path)
    packages = packages_of(prefix)
    folder = tmp_path / "Ana's holder $HOME"
    folder.mkdir()
    command = prefix / "bin/toolgauge"
    call(command, "init", ".", cwd=folder)
    quick = "mesh={size_mm: 6, estimate_error: false}"
    assert "report.html" in call(command, "run", "study.yaml", "--set", quick, cwd=folder)
    strain = json.loads((folder / "results/summary.json").read_text())["strains"][0]
    # (Ff Lz - Fc Ly) / W - Ff / A, over E.
    assert strain["fem"] == approx(((400 * 3 - 1000 * 101) / 4083.3 - 400 / 700) / 210e3, rel=0.01)
    assert any(packages.glob("toolgauge/model/fem/fast/__pycache__/*.nbi")), (
        "another copy did the solving"
    )

    for example in ROOT.glob("examples/*/study.yaml"):
        assert Path(packages, "toolgauge/bundled", example.relative_to(ROOT)).is_file()
