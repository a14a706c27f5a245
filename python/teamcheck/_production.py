"""One's own production function."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from . import _native
from ._display import Printed, Progress, annotate
from ._instance import Instance
from ._numbers import Number, exact

Function = Callable[[list[Fraction]], Any]
PERFORMANCES = (0, Fraction(1, 2), 1, 2, 3, 5, 100, 10_000)


class Condition(Printed):
    """True unless the table breaks it: the sum of f over the first half of `lists` is then below that over the rest.

    `within_rounding` says that it fails by no more than floats explain.
    """

    def __init__(self, name: str, breach: tuple[str, list[list[Fraction]], bool] | None) -> None:
        passed = f"{name} holds on the table's lists, which is evidence and not proof"
        text, self.lists, self.within_rounding = breach or (passed, [], False)
        super().__init__(text)

    def __bool__(self) -> bool:
        return not self.lists


class Production(Printed):
    """A symmetric production function, tabulated on the lists of up to `longest` of `performances` and 0.

    It gets each list as `Fraction`s in rising order. The result is true if the table meets all four conditions.

    >>> best_shot = tc.Production(lambda xs: max(xs, default=0), performances=[1, 2], longest=3)
    >>> bool(best_shot), best_shot.instance([1, {0: 0.5, 2: 0.5}], k=2).u({0, 1})
    (True, Fraction(3, 2))
    """

    def __init__(self, function: Function, performances: Iterable[Number] = PERFORMANCES, longest: int = 8) -> None:
        if not callable(function):
            raise TypeError("a production function must be a function of a list of performances")
        if longest < 2:
            raise ValueError(f"the longest list must have at least 2 performances, but has {longest}")
        progress = Progress()

        def value(given: list[Fraction]) -> Any:
            if progress.is_due():
                progress.show(f"lists of {len(given)} of up to {longest} performances")
            try:
                return exact(function(list(given)))
            except Exception as error:
                annotate(error, f"The function fails on [{', '.join(map(str, given))}], and on no shorter list.")
                raise

        self._own = _native.Production(value, performances, longest)
        super().__init__(self._own.text())
        checks = map(Condition, ["(S)", "(M)", "(B)", "monotonicity"], self._own.breaches())
        self.submodular, self.marginals, self.bundling, self.monotone = checks

    def __bool__(self) -> bool:
        return all([self.submodular, self.marginals, self.bundling, self.monotone])

    def instance(self, individuals: Iterable[Mapping[Any, Number] | Number], k: int) -> Instance:
        """Each individual is a sure performance, or a dict from performances to their probabilities."""
        atoms = [list(one.items()) if isinstance(one, Mapping) else [(one, 1)] for one in individuals]
        return Instance(self._own.instance(atoms, k))


def with_table(keywords: dict[str, Any]) -> dict[str, Any]:
    """Moves one's own function from the keyword `production` to `own_production`."""
    given = keywords.get("production")
    if callable(given):
        given = Production(given)
    if isinstance(given, Production):
        keywords.update(production=None, own_production=given._own)
    return keywords
