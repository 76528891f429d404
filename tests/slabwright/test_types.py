"""What a user's editor is told is true, and results cannot be changed."""

import ast
import copy
import dataclasses
import inspect
import pickle
import runpy
from pathlib import Path

import pytest

import slabwright as sw
from slabwright import typing as types

TABLES = [each for name in sw.__all__ if hasattr(each := getattr(sw, name), "model_fields")]


@pytest.mark.parametrize("table", TABLES)
def test_a_table_declares_every_key_to_type_checkers(table):
    nodes = ast.walk(ast.parse(inspect.getsource(table)))
    declared = next(node.args for node in nodes if isinstance(node, ast.FunctionDef) and node.name == "__init__")
    required = {key.arg: given is None for key, given in zip(declared.kwonlyargs, declared.kw_defaults, strict=True)}
    assert required == {key: field.is_required() for key, field in table.model_fields.items()}


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("typed"))
        return runpy.run_path(str(Path(__file__).with_name("typed_script.py")))


def test_the_typed_script_runs_and_gets_the_types_that_it_was_promised(script):
    response = script["response"]
    assert isinstance(response, types.Response) and isinstance(script["frame"], types.FrameResult)
    assert type(response.at(3, 2).mx) is type(response.section((3, 0), (3, 5)).moment) is float


@pytest.mark.parametrize("name", ["result", "response", "envelope", "frame", "checks"])
def test_a_result_is_frozen(script, name):
    with pytest.raises(dataclasses.FrozenInstanceError):
        script[name].floor = None


def test_checks_can_be_copied_and_pickled_whole(script):
    checks = script["checks"]
    for again in (copy.copy(checks), pickle.loads(pickle.dumps(checks))):
        assert (again.verdict, again.floor, len(again.steel)) == (checks.verdict, checks.floor, len(checks.steel))
