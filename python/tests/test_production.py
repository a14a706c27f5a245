import math
from fractions import Fraction

import pytest

import teamcheck as tc


def capped(x):
    return min(sum(x), 3) + sum(x) / 10


def test_a_pass_is_not_called_a_proof():
    f = tc.Production(capped, [1, 2, 500], longest=4)
    assert f and f.bundling and not f.bundling.lists
    assert "not proof" in repr(f) and "0, 1, 2, 500" in repr(f) and "not proof" in repr(f.marginals)


def test_a_breach_has_its_witness_and_keeps_the_theorems_out():
    f = tc.Production(lambda x: sum(x[-2:]), [1, 2], longest=4)
    assert not f and f.submodular and f.marginals and f.monotone
    assert f.bundling.lists == [[1, 1, 1], [1, 2]] and not f.bundling.within_rounding
    result = tc.check(f.instance([1, {0: 0.5, 2: Fraction(1, 2)}, 2], k=2), "cor1")
    assert result.verdict == "inapplicable" and "(B) fails" in result.reason


def test_floats_that_fail_by_rounding_say_so():
    f = tc.Production(lambda x: sum(0.1 * float(v) for v in x), [1, 2, 3], longest=4)
    assert not f.submodular and f.submodular.within_rounding


def test_a_finding_replays_without_the_function(tmp_path):
    f = tc.Production(capped, [1, 2, 3, 500], longest=4)
    assert tc.verify("cor1", "whole-class-replication", production=f, cases=200)
    found = tc.search("u(replication) >= 0.9 * u(opt)", production=f, out=tmp_path)
    assert found.outcome == "refuted" and found.counterexample.n <= 4
    assert tc.replay(tmp_path).confirmed >= 1


def test_a_plain_function_is_tabulated_on_the_default_performances():
    assert tc.search("best-shot-replication", production=max, cases=50).decided == 0
    assert tc.search("cor1", production=max, cases=200).outcome == "held"


def test_an_exception_comes_back_with_its_list():
    with pytest.raises(ValueError) as raised:
        tc.Production(lambda x: math.log(x[0]), [1])
    assert "fails on [0]" in raised.value.__notes__[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((max, [-1]), "negative"),
        ((max, [1], 1), "at least 2"),
        ((max, range(30), 9), "limit"),
        ((lambda x: -1,), "f.0. is -1"),
    ],
)
def test_bad_input(arguments, words):
    with pytest.raises(ValueError, match=words):
        tc.Production(*arguments)
