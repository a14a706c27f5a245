"""A proof or a small counterexample for your submodular lemma, function or algorithm. See docs/python.md."""

from . import testing
from ._commands import check, prove, replay, search, solve, verify
from ._instance import Instance
from ._native import Draw, NoAnswer, Problem, Unknown
from ._production import Condition, Production
from ._results import CheckResult, Proof, Replay, Result, SearchResult, Solution, Verification
from ._shape import Shape, is_monotone, is_submodular
from ._sweep import Sweep, sweep
from ._worst_case import WorstCase, worst_case

__all__ = [
    "Draw", "Instance", "NoAnswer", "Problem", "Result", "Shape", "Sweep", "Unknown", "WorstCase",
    "Condition", "Production",
    "CheckResult", "Proof", "Replay", "SearchResult", "Solution", "Verification",
    "check", "is_monotone", "is_submodular", "prove", "replay", "search", "solve", "sweep", "testing", "verify",
    "worst_case",
]
