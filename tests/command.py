"""Running a command in the test's own process, which spares the seconds that its imports take."""

import os
import sys
import warnings
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO
from subprocess import CompletedProcess
from unittest.mock import patch

import pytest

from toolgauge.cli.main import main


def in_process(*arguments, cwd="."):
    """Return what `support.toolgauge` would, but for the output of compiled libraries and loggers.

    A test of those, of signals or of the environment needs the real process.
    """
    words = ["toolgauge", *map(str, arguments)]
    with (
        chdir(cwd),
        patch.object(sys, "argv", words),
        patch.dict(os.environ),
        redirect_stdout(StringIO()) as stdout,
        redirect_stderr(StringIO()) as stderr,
        warnings.catch_warnings(record=True) as warned,
        pytest.raises(SystemExit) as ending,
    ):
        main()
    for warning in warned:  # A user would see them, whereas pytest would keep them to itself.
        print(warning.message, file=stderr)
    if isinstance(status := ending.value.code or 0, str):
        print(status, file=stderr)
        status = 1
    return CompletedProcess(words, status, stdout.getvalue(), stderr.getvalue())
