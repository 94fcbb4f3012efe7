"""The check that a tutorial keeps its earlier results must be able to fail."""

import pytest
import tutorial
from command import in_process

CIRCLE = "toolgauge cut merchant-inverse --cutting-n 900 --rake-deg 6 --figure circle.png --feed-n"


def test_a_step_that_replaces_an_earlier_result_is_caught(tmp_path, monkeypatch):
    monkeypatch.setattr(tutorial, "toolgauge", in_process)
    page = tmp_path / "page.md"
    page.write_text(f"Draw it twice.\n\n```sh\n{CIRCLE} 300\n{CIRCLE} 400\n```\n", encoding="utf-8")
    with pytest.raises(AssertionError, match=r"changed or deleted \['circle.png'\]"):
        tutorial.follow(page, tmp_path)
