"""Checks teamcheck's certificates in exact arithmetic, with nothing but the standard library.

    python3 examples/check_certificate.py FILE_OR_FOLDER...

It prints what each one proves, and exits 0 only if it found some and all are sound. In a folder it passes over the
JSON files that are no certificates. docs/certificates.md has the format. It runs no algorithm's code.
Beside it must stand check_tree.py for algorithms, check_lemma.py and read_lemma.py for lemmas, and
upgrade_certificate.py for older files.
"""

import json
import re
import runpy
import sys
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations
from operator import or_
from pathlib import Path
from typing import Any

# A linear form: the coefficient of each unknown. The key None has the constant.
Form = dict[Hashable, Fraction]
IS_MONOTONE = {"polymatroid": True, "coverage": True, "modular": True, "submodular": False}


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


@cache
def beside(name: str) -> dict[str, Any]:
    return runpy.run_path(str(Path(__file__).with_name(name)))


def total(terms: Iterable[tuple[Fraction | int, Form]]) -> Form:
    result: Form = {}
    for weight, form in terms:
        for name, coefficient in form.items():
            result[name] = result.get(name, Fraction(0)) + weight * coefficient
    return {name: coefficient for name, coefficient in result.items() if coefficient}


def minus(first: Form, second: Form) -> Form:
    return total([(1, first), (-1, second)])


def unknown(name: Hashable) -> Form:
    return {name: Fraction(1)}


def whole(value: Any, limit: int) -> int:
    exact = Fraction(str(value))
    require(exact.denominator == 1 and 0 <= exact < limit, f"{value} is no whole number below {limit}")
    return int(exact)


def mask(members: Any, n: int) -> int:
    return reduce(or_, (1 << whole(i, n) for i in members), 0)


def remainder(goal: Form, steps: Any, u: Callable[[int], Form], read_set: Callable[[Any], int],
              own: Callable[..., Form], is_monotone: bool = True, ratio: Fraction = Fraction(1)) -> Form:
    """The goal minus the weighted inequalities. A set is a bit mask, and `own` builds the rules of one kind."""

    def inequality(rule: str, *arguments: Any) -> Form:
        if rule == "gains":
            element, smaller, larger = arguments
            require(not read_set([element]) & read_set(larger), "the element is in the larger set")
            return inequality("submodular", smaller + [element], larger, larger + [element], smaller)
        if rule == "submodular":
            x, y, union, meet = map(read_set, arguments)
            require(union == x | y and meet == x & y & (meet if is_monotone else -1), f"no instance: {arguments}")
            return total([(1, minus(u(x), u(meet))), (-ratio, minus(u(union), u(y)))])
        if rule == "monotone":
            smaller, larger = map(read_set, arguments)
            require(is_monotone and smaller & ~larger == 0, f"no instance: {arguments}")
            return minus(u(larger), u(smaller))
        return u(*map(read_set, arguments)) if rule == "non-negative" else own(rule, *arguments)

    weighted = [(Fraction(str(multiplier)), inequality(*rule)) for multiplier, *rule in steps]
    require(all(multiplier >= 0 for multiplier, _ in weighted), "a multiplier is negative")
    return minus(goal, total(weighted))


def only_case(certificate: Any) -> Any:
    (case,) = certificate["cases"]
    require(certificate["tree"] == case["conditions"] == case["twins"] == [] and case["profit"] == {}, "it has a tree")
    require(not case.get("maxima"), "it has a tree")
    return case["proofs"]


# Statements. A set is a bit mask of the cells of the Venn diagram, and its value is an unknown.

SPELLINGS = {"∪": "+", "∩": "&", "\\": "-", "∖": "-", "−": "-", "·": "*", "×": "*", ":": ";", "→": "->", "∅": "{}",
             "{ }": "{}", "≤": "<=", "⊆": "<=", "≥": ">=", "⊇": ">=", "=": "=="}
GROUP = r"\{(?:[^{} ]|\{[^{} ]*\})*\}"
NAME = rf"(?:(?<=_){GROUP}|[\w'])+(?:\^\*|\^{GROUP})*"
TOKEN = re.compile(rf"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|{NAME}|->|[<>=]=|\{{ ?\}}|\S")
LETTERS = ("u", "f", "F", "H", "I")


def tokens(text: str) -> list[str]:
    return [SPELLINGS.get(token, token) for token in TOKEN.findall(text)]


def information(parts: list[int], given: int | None) -> Form:
    """With one part, its gain."""
    chosen = [some for size in range(given is None, len(parts) + 1) for some in combinations(parts, size)]
    return total((1 if len(some) % 2 else -1, unknown(reduce(or_, some, given or 0))) for some in chosen)


class Reader:
    def __init__(self, text: str, sets: dict[str, int], question: Fraction | None = None) -> None:
        self.rest, self.sets, self.question = [*tokens(text), ""], sets, question

    def take(self, *wanted: str) -> str | None:
        return self.rest.pop(0) if self.rest[0] in wanted else None

    def expect(self, *wanted: str) -> str:
        require(self.rest[0] in wanted, f"expected one of {wanted}, not {self.rest[0]!r}")
        return self.rest.pop(0)

    def operand(self) -> int:
        if self.take("("):
            inner, _ = self.set(), self.expect(")")
            return inner
        return 0 if self.take("{}") else self.sets[self.rest.pop(0)]

    def set(self, comma: str = ",") -> int:
        cells, operators = self.operand(), ["+", comma, "&", "-"]
        while operator := self.take(*operators):
            other = self.operand()
            cells = cells & other if operator == "&" else cells & ~other if operator == "-" else cells | other
            operators = [operator] if operator in "&-" else ["+", comma]
        return cells

    def list_of_sets(self, separator: str) -> list[int]:
        found = [self.set("+" if separator == "," else ",")]
        return found + self.list_of_sets(separator) if self.take(separator) else found

    def factor(self) -> Form:
        if sign := self.take("+", "-"):
            return total([(int(sign + "1"), self.factor())])
        if self.take("("):
            form, _ = self.sum(), self.expect(")")
        elif function := self.take(*LETTERS):
            self.expect("(")
            parts = self.list_of_sets(";")
            require((len(parts) > 1) == (function == "I"), "only I has several parts")
            form = information(parts, self.set() if self.take("|") else None)
            self.expect(")")
        else:
            form = {None: Fraction(str(self.question) if self.take("?") else self.rest.pop(0))}
        power = number(self.factor()) if self.take("^") else None
        require(power is None or power.denominator == 1, "a power is not whole")
        return form if power is None else {None: number(form) ** int(power)}

    def product(self) -> Form:
        form = self.factor()
        while (operator := self.take("*", "/")) or self.rest[0] in (*LETTERS, "(", "?"):
            other = self.factor()
            if operator == "/":
                other = {None: 1 / number(other)}
            form = total([(number(form), other) if form.keys() <= {None} else (number(other), form)])
        return form

    def sum(self) -> Form:
        form = self.product()
        while self.rest[0] in ("+", "-"):
            form = total([(1, form), (1, self.product())])
        return form

    def comparison(self) -> dict[str, Form]:
        """The form that it says is at least 0, for each direction."""
        left, relation, right = self.sum(), self.expect(">=", "<=", "=="), self.sum()
        ways = {">=": minus(left, right), "<=": minus(right, left)}
        return {way: form for way, form in ways.items() if relation in (way, "==")}

    def hypothesis(self) -> tuple[list[Form], bool, int]:
        """Its forms, whether they are exactly 0, and the cells that it leaves empty."""
        if self.rest[:2] == ["disjoint", "("]:
            del self.rest[:2]
            overlap = reduce(or_, (a & b for a, b in combinations(self.list_of_sets(","), 2)))
            self.expect(")")
            return [], True, overlap
        if any(a[0] in ".0123456789" or (a in LETTERS and b == "(") for a, b in zip(self.rest, self.rest[1:])):
            forms = list(self.comparison().values())
            return forms[:1], len(forms) == 2, 0
        chain = self.list_of_sets("->")
        if len(chain) > 1:
            links = range(1, len(chain) - 1)
            return [information([reduce(or_, chain[:i]), chain[i + 1]], chain[i]) for i in links], True, 0
        left, relation, right = chain[0], self.expect(">=", "<=", "=="), self.set()
        return [], True, (left & ~right) * (relation != ">=") | (right & ~left) * (relation != "<=")


def number(form: Form) -> Fraction:
    require(form.keys() <= {None}, "the statement is not linear")
    return form.get(None, Fraction(0))


def read(text: str, sets: dict[str, int], what: str, question: Fraction | None = None) -> Any:
    result, _ = getattr(reader := Reader(text, sets, question), what)(), reader.expect("")
    return result


def check_statement(certificate: Any) -> str:
    if certificate["cases"] == []:
        return str(beside("check_lemma.py")["check_lemma"](certificate))
    text, assumed, family = certificate["statement"], certificate["assume"], certificate["class"]
    is_monotone, words = IS_MONOTONE[family], tokens(" , ".join([text, *assumed, ""]))
    names = sorted({a for a, b in zip(words, words[1:]) if (a[0].isalpha() or a[0] == "_") and b != "("})
    require(len(names) <= 16, "too many sets")
    sets = {name: sum(1 << cell for cell in range(1 << len(names)) if cell >> i & 1) for i, name in enumerate(names)}
    empty = reduce(or_, (read(line, sets, "hypothesis")[2] for line in assumed), 0)
    sets = {name: cells & ~empty for name, cells in sets.items()}
    hypotheses = [read(line, sets, "hypothesis") for line in assumed]

    def hypothesis(rule: str, place: Any, link: Any) -> Form:
        forms, is_equation, _ = dict(enumerate(hypotheses, 1))[whole(place, 1 << 30)]
        require(rule == "hypothesis" or (rule == "reversed" and is_equation), f"no rule {rule}")
        return total([(-1 if rule == "reversed" else 1, dict(enumerate(forms, 1))[whole(link, 1 << 30)])])

    constant = certificate.get("constant")
    require(text.count("?") == (constant is not None), "it needs a constant exactly if the statement has a ?")
    goals, proofs = read(text, sets, "comparison", constant), only_case(certificate)
    require(sorted(proof["direction"] for proof in proofs) == sorted(goals), "each direction needs one proof")
    for proof in proofs:
        goal, steps = goals[proof["direction"]], proof["multipliers"]
        rest: Any = remainder(goal, steps, unknown, lambda one: read(one, sets, "set"), hypothesis, is_monotone)
        terms = [term for term in rest if term is not None and not (term == 0 and is_monotone)]
        require(rest.get(None, 0) >= 0 and (family in ("modular", "coverage") or not terms), "a wrong sum")
        # A function of these two classes is a sum of some that are 1 on the terms of a bit mask, and 0 on the others.
        ones = {sum(1 << i for i, term in enumerate(terms) if term >> cell & 1) for cell in range(1 << len(names))}
        ones = reduce(lambda known, one: known | {one | x for x in known}, ones, {0}) if family == "coverage" else ones
        require(all(sum(rest[t] for i, t in enumerate(terms) if one >> i & 1) >= 0 for one in ones), "a wrong sum")
    return f"{text.replace('?', f'({constant})')!r}, given {assumed}, in the class {family}, where u = f = F = H"


# Greedy's reduced LP. The elements are greedy's choices in order, and then the optimum's others, of which u counts
# only the number.


def check_greedy_case(k: int, kind: str, a: Fraction, bound: Fraction, proof: Any) -> None:
    steps, shared = whole(proof["steps"], 17), mask(proof["shared"], 17)
    n, chosen = steps + k - shared.bit_count(), (1 << steps) - 1
    optimum = shared | ((1 << n) - 1 - chosen)

    def u(team: int) -> Form:
        return unknown((team & chosen, (team >> steps).bit_count())) if team else {}

    def c(size: int) -> Form:
        return {} if size <= 0 or kind == "cardinality" else unknown(size) if kind == "convex" else {1: Fraction(size)}

    def profit(team: int) -> Form:
        return minus(u(team), c(team.bit_count()))

    def net(step: int, element: int) -> Form:
        return minus(profit((1 << step) - 1 | 1 << element), profit((1 << step) - 1))

    def own(*rule: Any) -> Form:
        require(kind != "cardinality" or rule[0] == "best" or rule == ("optimal", []), f"{rule} needs a cost")
        match rule:
            case ("best", t, x) if (step := whole(t, steps)) < whole(x, n):
                return minus(net(step, step), net(step, whole(x, n)))
            case ("optimal", team):
                return minus(profit(optimum), profit(mask(team, n)))
            case ("pays", t):
                return net(whole(t, steps), whole(t, steps))
            case ("stops",) if steps < n:
                return minus({}, net(steps, steps))
            case ("convex", t):
                return total((weight, c(whole(t, n) + shift)) for weight, shift in [(1, 1), (-2, 0), (1, -1)])
            case ("a-at-least" | "a-at-most" as name,):
                return total([(1 if name == "a-at-least" else -1, total([(1, u(optimum)), (-a, c(k))]))])
        raise ValueError(f"no rule {rule}")

    goal = total([(1, profit(chosen)), (-bound, profit(optimum))])
    require(not remainder(goal, proof["multipliers"], u, lambda team: mask(team, n), own), "a wrong sum")


def check_greedy(certificate: Any) -> str:
    n, k, cost, a = whole(certificate["n"], 17), whole(certificate["k"], 17), certificate["cost"], certificate.get("a")
    has_a, proofs = {"cardinality": False, "convex": True, "linear": True}[cost], only_case(certificate)
    require(1 <= k <= n and (Fraction(str(a)) > 1 if has_a else a is None), "no such class")
    needed = [(steps, shared) for steps in (range(n + 1) if has_a else [k]) for shared in range(1 << steps)
              if steps + k - n <= shared.bit_count() <= k]
    given = sorted((whole(proof["steps"], 17), mask(proof["shared"], 17)) for proof in proofs)
    require(given == needed, "a case is missing or extra")
    for proof in proofs:
        check_greedy_case(k, cost, Fraction(a or 0), Fraction(str(certificate["bound"])), proof)
    claim = f"greedy's ratio is at least {certificate['bound']} for n = {n}, k = {k}, {cost} cost, a = {a}"
    return f"{claim}; taken on trust: the reduction in docs/worst-case.md"


def check_tree(certificate: Any) -> str:
    with_steps = certificate if "steps" in certificate else beside("upgrade_certificate.py")["with_steps"](certificate)
    return str(beside("check_tree.py")["check_tree"](with_steps))


def check(file: Any) -> str:
    require("certificate" in file, "it is no certificate; `teamcheck replay` checks witnesses and counterexamples")
    certificate, version = file["certificate"], whole(file["version"], 3)
    if version == 1:
        certificate = beside("upgrade_certificate.py")["upgrade"](certificate)
    checkers = {"statement": check_statement, "greedy": check_greedy, "algorithm": check_tree} if version else {}
    require(certificate["kind"] == "algorithm" or not certificate.get("steps"), "it has steps")
    return checkers[certificate["kind"]](certificate)


def main(arguments: list[str]) -> int:
    sound, rejected = 0, 0
    for given in map(Path, arguments):
        for path in sorted(given.rglob("*.json")) if given.is_dir() else [given]:
            try:
                file = json.loads(path.read_bytes(), parse_float=Fraction)
                if "certificate" in file or path == given:
                    print(f"{ascii(str(path))[1:-1]}: proves: {check(file)}")
                    sound += 1
            except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RuntimeError) as why:
                print(f"{ascii(str(path))[1:-1]}: REJECTED: {why!r}")
                rejected += 1
    print(f"{sound} sound, {rejected} rejected")
    return 0 if sound and not rejected else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
