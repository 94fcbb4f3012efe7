import json

import pytest
from command import in_process
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML
from support import ROOT

from toolgauge.study.schema import study_schema

BAR = {"width_mm": 12, "height_mm": 20, "free_length_mm": 100}


def complaints(keys):
    return [error.message for error in Draft202012Validator(study_schema()).iter_errors(keys)]


def test_the_command_prints_a_valid_schema_with_bounds_and_descriptions():
    schema = json.loads(in_process("schema").stdout)
    Draft202012Validator.check_schema(schema)
    rake = schema["$defs"]["Tool"]["properties"]["rake_deg"]
    assert (rake["minimum"], rake["maximum"]) == (-45, 45)
    assert schema["properties"]["title"]["description"] == "The heading of the report."


def test_an_editor_accepts_every_example():
    for study in ROOT.glob("examples/*/study.yaml"):
        assert complaints(YAML(typ="safe").load(study)) == [], study


@pytest.mark.parametrize("slip", [{"widht_mm": 12}, {"width_mm": -1}, {"width_mm": "wide"}])
def test_an_editor_marks_a_slip(slip):
    assert not complaints({"holder": BAR})
    assert complaints({"holder": BAR | slip})
