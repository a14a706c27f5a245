"""Each public function has an example in a docstring, and each example runs."""

import doctest
import inspect
import re

import pytest

import teamcheck as tc

NAMED = [getattr(tc, name) for name in tc.__all__ if name != "testing"] + [tc.testing.assert_guarantee]
METHODS = [
    member
    for owner in NAMED
    if inspect.isclass(owner)
    for name, member in inspect.getmembers(owner, inspect.isroutine)
    if name in vars(owner) and not name.startswith("_") and name not in ("of", "json")
]
DOCUMENTED = [one for one in NAMED + METHODS if ">>>" in (one.__doc__ or "")]


@pytest.mark.parametrize("subject", DOCUMENTED, ids=lambda one: one.__qualname__)
def test_the_example_runs(subject, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(subject.__doc__, {"tc": tc}, subject.__qualname__, None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 == failed


def test_each_public_function_is_called_in_an_example():
    examples = [one for subject in DOCUMENTED for one in doctest.DocTestParser().get_examples(subject.__doc__)]
    code = "".join(example.source for example in examples)
    functions = {one.__name__ for one in NAMED + METHODS if not inspect.isclass(one)}
    assert len(functions) > 25 and not functions - set(re.findall(r"\.(\w+)\(", code))
