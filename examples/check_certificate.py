"""Checks teamcheck's certificates in exact arithmetic, with nothing but the standard library.

    python3 examples/check_certificate.py FILE_OR_FOLDER...

It prints what each one proves, and exits 0 only if it found some and all are sound. In a folder it passes over the
JSON files that are no certificates. The formats are in docs/prove.md, docs/worst-case.md and docs/algorithms.md.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import and_, or_
from pathlib import Path
from typing import Any

# A linear form: the factor of each unknown. The key None has the constant.
Form = dict[Hashable, Fraction]


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise ValueError(complaint)


def total(terms: Iterable[tuple[Fraction | int, Form]]) -> Form:
    result: Form = {}
    for weight, form in terms:
        for unknown, factor in form.items():
            result[unknown] = result.get(unknown, Fraction(0)) + weight * factor
    return {unknown: factor for unknown, factor in result.items() if factor}


def less(more: Form, *fewer: Form) -> Form:
    return total([(1, more), *((-1, form) for form in fewer)])


def unknowns(*names: Hashable) -> Form:
    return total((1, {name: Fraction(1)}) for name in names)


# Statements. A set is a bit mask of the cells of the Venn diagram, and its value is an unknown.

SPELLINGS = {"∪": "+", "∩": "&", "\\": "-", "∖": "-", "−": "-", "·": "*", "×": "*", ":": ";", "→": "->", "∅": "{}",
             "{ }": "{}", "≤": "<=", "⊆": "<=", "≥": ">=", "⊇": ">=", "=": "=="}
TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[\w']+|->|[<>=]=|\{ ?\}|\S")


def tokens(text: str) -> list[str]:
    return [SPELLINGS.get(token, token) for token in TOKEN.findall(text)]


def information(parts: list[int], given: int | None) -> Form:
    """With one part, its gain."""
    chosen = [some for size in range(given is None, len(parts) + 1) for some in combinations(parts, size)]
    return total((1 if len(some) % 2 else -1, unknowns(reduce(or_, some, given or 0))) for some in chosen)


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
            inner = self.set()
            self.expect(")")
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
            form = self.sum()
            self.expect(")")
        elif function := self.take("u", "f", "H", "I"):
            self.expect("(")
            parts = self.list_of_sets(";")
            require((len(parts) > 1) == (function == "I"), "only I has several parts")
            form = information(parts, self.set() if self.take("|") else None)
            self.expect(")")
        else:
            form = {None: Fraction(str(self.question) if self.take("?") else self.rest.pop(0))}
        return {None: number(form) ** int(self.rest.pop(0))} if self.take("^") else form

    def product(self) -> Form:
        form = self.factor()
        while (operator := self.take("*", "/")) or self.rest[0] in ("u", "f", "H", "I", "(", "?"):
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

    def comparison(self) -> list[Form]:
        """What it says is at least 0. An equation gives both directions."""
        left, relation, right = self.sum(), self.expect(">=", "<=", "=="), self.sum()
        return [less(left, right)] * (relation != "<=") + [less(right, left)] * (relation != ">=")

    def hypothesis(self) -> tuple[list[Form], bool, int]:
        """Its forms, whether they are exactly 0, and the cells that it leaves empty."""
        if self.rest[:2] == ["disjoint", "("]:
            del self.rest[:2]
            overlap = reduce(or_, (a & b for a, b in combinations(self.list_of_sets(","), 2)))
            self.expect(")")
            return [], True, overlap
        if self.rest[0][:1].isdigit() or any(a in "ufHI" and b == "(" for a, b in zip(self.rest, self.rest[1:])):
            forms = self.comparison()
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
    reader = Reader(text, sets, question)
    result = getattr(reader, what)()
    reader.expect("")
    return result


def simple_functions(terms: list[Any], family: str) -> set[int]:
    """Each function of the class is a sum of some that are 1 on the terms of a bit mask, and 0 on the others."""
    cells = range(reduce(or_, terms, 0).bit_length())
    patterns = {sum(1 << i for i, term in enumerate(terms) if term >> cell & 1) for cell in cells}
    if family == "modular":
        return patterns
    return reduce(lambda known, pattern: known | {pattern | other for other in known}, patterns, {0})


def check_statement(certificate: Any) -> str:
    text, assumed, family = certificate["statement"], certificate["assume"], certificate["class"]
    is_monotone = {"polymatroid": True, "coverage": True, "modular": True, "submodular": False}[family]
    words = tokens(" , ".join([text, *assumed, ""]))
    names = sorted({a for a, b in zip(words, words[1:]) if (a[0].isalpha() or a[0] == "_") and b != "("})
    require(len(names) <= 16, "too many sets")
    sets = {name: sum(1 << cell for cell in range(1 << len(names)) if cell >> i & 1) for i, name in enumerate(names)}
    empty = reduce(or_, (read(line, sets, "hypothesis")[2] for line in assumed), 0)
    sets = {name: cells & ~empty for name, cells in sets.items()}
    hypotheses = dict(enumerate((read(line, sets, "hypothesis") for line in assumed), 1))

    def inequality(step: Any) -> Form:
        """What the step says is at least 0."""
        if step["rule"] == "hypothesis":
            forms: list[Form] = hypotheses[step["number"]][0]
            return dict(enumerate(forms, 1))[step["link"]]
        cells = [read(one, sets, "set") for one in step["sets"]]
        if step["rule"] == "submodular":
            x, y, union, meet = cells
            require(union == x | y and meet == and_(x & y, meet if is_monotone else -1), f"no instance: {step}")
            return less(unknowns(x, y), unknowns(union, meet))
        if step["rule"] == "monotone":
            smaller, larger = cells
            require(is_monotone and smaller & ~larger == 0, f"no instance: {step}")
            return less(unknowns(larger), unknowns(smaller))
        require(step["rule"] == "non-negative" and len(cells) == 1, f"no such rule: {step}")
        return unknowns(*cells)

    constant = Fraction(certificate["constant"]) if "?" in text else None
    goals = read(text, sets, "comparison", constant)
    require(len(goals) == len(certificate["proofs"]), "each direction needs one proof")
    for goal, steps in zip(goals, certificate["proofs"]):
        for step in steps:
            is_equation = step["rule"] == "hypothesis" and hypotheses[step["number"]][1]
            require(Fraction(step["weight"]) >= 0 or is_equation, f"a negative weight: {step}")
        rest = less(goal, total((Fraction(step["weight"]), inequality(step)) for step in steps))
        terms = [term for term in rest if term is not None and not (term == 0 and is_monotone)]
        kinds = simple_functions(terms, family) if family in ("modular", "coverage") else None
        values = [sum(rest[term] for i, term in enumerate(terms) if kind >> i & 1) for kind in kinds or []]
        is_settled = not terms if kinds is None else min(values, default=0) >= 0
        require(is_settled and rest.get(None, 0) >= 0, "the steps do not add up to the statement")
    return f"{text.replace('?', f'({constant})')}, given {assumed}, in the class {family}"


# Greedy's reduced LP. A team is its hires, by their steps, and a number of the optimum's other members.


def check_greedy_case(certificate: Any, case: Any) -> None:
    k, kind, steps = certificate["k"], certificate["cost"], case["steps"]
    others = k - len(case["shared"])
    hires, optimum = [str(step) for step in range(steps)], [*map(str, case["shared"]), *"o" * others]

    def u(team: list[str]) -> Form:
        is_team = all(team.count(member) <= (others if member == "o" else hires.count(member)) for member in team)
        require(is_team, f"{team} is no team")
        return unknowns(tuple(sorted(team))) if team else {}

    def c(size: int) -> Form:
        require(0 <= size <= steps + others, f"no team has {size} members")
        costs: dict[str, Form] = {"cardinality": {}, "linear": {1: Fraction(size)}, "convex": unknowns(size)}
        return costs[kind] if size else {}

    def gain(team: list[str], member: str) -> Form:
        return less(u([*team, member]), u(team))

    def price(step: int) -> Form:
        return less(c(step + 1), c(step))

    def profit(team: list[str]) -> Form:
        return less(u(team), c(len(team)))

    def inequality(name: str) -> Form:
        rule, *words = name.split(" ")
        team = re.findall(r"\w+", words[0]) if words else []
        if rule == "submodular":
            return less(gain(team, words[1]), gain([*team, words[2]], words[1]))
        if rule in ("gains", "grows"):
            larger = re.findall(r"\w+", words[1])
            require(all(team.count(member) <= larger.count(member) for member in team), f"{name} has no subset")
            return less(gain(team, words[2]), gain(larger, words[2])) if rule == "gains" else less(u(larger), u(team))
        if rule == "monotone":
            everyone = [*hires, *"o" * others]
            everyone.remove(words[0])
            return gain(everyone, words[0])
        if rule == "greedy":
            before = hires[: hires.index(words[0])]
            return less(gain(before, words[0]), gain(before, words[1]))
        require(kind != "cardinality" or name == "optimal {}", f"{name} needs a cost")
        if rule == "optimal":
            return less(profit(optimum), profit(team))
        if rule == "hires":
            return less(gain(hires[: hires.index(words[0])], words[0]), price(int(words[0])))
        if rule == "convex":
            return less(price(int(words[0])), price(int(words[0]) - 1) if words != ["0"] else {})
        if name == "stops":
            return less(price(steps), gain(hires, "o"))
        sign = {"a at least": 1, "a at most": -1}[name]
        return total([(sign, u(optimum)), (-sign * Fraction(certificate["a"]), c(k))])

    weighted = [(Fraction(weight), inequality(name)) for name, weight in case["multipliers"].items()]
    require(all(weight >= 0 for weight, _ in weighted), "a multiplier is negative")
    goal = total([(1, profit(hires)), (-Fraction(certificate["bound"]), profit(optimum))])
    require(total(weighted) == goal, f"the multipliers do not add up after {steps} steps, sharing {case['shared']}")


def check_greedy(certificate: Any) -> str:
    n, k, cost, a = certificate["n"], certificate["k"], certificate["cost"], certificate.get("a")
    require(1 <= k <= n <= 16 and (a is None if cost == "cardinality" else Fraction(a) > 1), "no such class")
    lengths = [k] if cost == "cardinality" else range(n + 1)
    needed = [(steps, list(shared)) for steps in lengths for size in range(max(0, steps + k - n), k + 1)
              for shared in combinations(range(steps), size)]
    cases = certificate["cases"]
    require(sorted((case["steps"], case["shared"]) for case in cases) == sorted(needed), "a case is missing or extra")
    for case in cases:
        check_greedy_case(certificate, case)
    return f"greedy's ratio is at least {certificate['bound']} for n = {n}, k = {k}, {cost} cost, a = {a}"


# Decision trees. The unknowns are ("u", team) and ("c", {individual}), and the key None stands for the number 1.


def subsets(members: Iterable[int]) -> list[frozenset[int]]:
    pool = sorted(members)
    return [frozenset(some) for size in range(len(pool) + 1) for some in combinations(pool, size)]


def numbers(text: str) -> frozenset[int]:
    return frozenset(map(int, re.findall(r"\d+", text)))


def read_form(terms: dict[str, Any]) -> Form:
    return total((Fraction(x), unknowns(None if key == "1" else (key[0], numbers(key)))) for key, x in terms.items())


def renamed(form: Any, names: dict[int, int]) -> frozenset[Any]:
    return frozenset((key and (key[0], frozenset(names.get(i, i) for i in key[1])), x) for key, x in form.items())


def answers(node: Any) -> list[list[tuple[Form, bool]]]:
    """For each answer, forms that are at least 0, and whether above 0. Every function gives some answer."""
    forms = [read_form(form) for form in node.get("of") or [node.get("positive", node.get("sign"))]]
    places, up, down = range(len(forms)), forms[0], less({}, forms[0])
    if "highest" in node:
        chosen = combinations(places, node["highest"])
        return [[(less(forms[a], forms[b]), False) for a in top for b in places if b not in top] for top in chosen]
    if "unbeaten" in node:
        return [[(less(forms[a], forms[b]), False) for b in node["unbeaten"][a]] for a in places]
    if "positive" in node:
        return [[(up, True)], [(down, False)]]
    return [[(up, True)], [(up, False), (down, False)], [(down, True)]]


def check_tree(certificate: Any) -> str:
    everyone, cost, family = frozenset(range(certificate["n"])), certificate["cost"], certificate["class"]
    is_monotone, cases = family != "submodular", certificate["cases"]
    require(family in ("submodular", "polymatroid", "coverage", "modular") and len(everyone) <= 10, "no such class")

    def u(team: frozenset[int]) -> Form:
        require(team <= everyone, f"{team} is no team")
        return unknowns(("u", team)) if team or not is_monotone else {}

    def c(team: frozenset[int]) -> Form:
        return unknowns(*(("c", frozenset({i})) for i in team if certificate["prices"]))

    def is_feasible(team: frozenset[int]) -> bool:
        if cost["kind"] == "knapsack":
            return sum(Fraction(cost["sizes"][i]) for i in team) <= Fraction(cost["budget"])
        if cost["kind"] == "partition":
            return all(len(team & set(group)) <= most for group, most in zip(cost["groups"], cost["limits"]))
        return bool(cost["kind"] == "none" or len(team) <= cost["k"])

    def inequality(name: str, conditions: list[Form]) -> Form:
        rule, *words = name.split(" ")
        first, *teams = map(numbers, words)
        gains = [less(u(team | first), u(team)) for team in teams]
        if rule == "condition":
            return conditions[min(first)]
        if rule == "gains" and teams[0] <= teams[1] and not first & teams[1] and len(first) == 1:
            return total([(1, gains[0]), (-Fraction(str(certificate["dr_ratio"]).replace("None", "1")), gains[1])])
        if rule == "monotone" and is_monotone:
            return gains[0]
        if rule == "curvature" and len(first) == 1:
            share = Fraction(certificate["curvature"]) - 1
            return total([(1, less(u(everyone), u(everyone - first))), (share, less(u(first), u(frozenset())))])
        is_shared = rule == "unshared" and family == "modular" and len(first) > 1
        require(is_shared or (rule == "element" and family in ("coverage", "modular") and first), f"no rule {name}")
        return total((1 if (len(part) + is_shared) % 2 else -1, u(everyone - first | part)) for part in subsets(first))

    def rest(goal: Form, multipliers: dict[str, Any], conditions: list[Form]) -> Form:
        weighted = [(Fraction(weight), inequality(name, conditions)) for name, weight in multipliers.items()]
        left = less(goal, total(weighted))
        require(all(x >= 0 for x in [*left.values(), *(weight for weight, _ in weighted)]), "a wrong sum or sign")
        return left

    for case in cases:
        conditions, profit = [read_form(form) for form in case["conditions"]], read_form(case["profit"])
        known, listed = {renamed(form, {}) for form in conditions}, [i for twins in case["twins"] for i in twins]
        require(len(set(listed) & everyone) == len(listed), "twins overlap, or are no individuals")
        for swap in ({a: b, b: a} for twins in case["twins"] for a, b in zip(twins, twins[1:])):
            is_kept = {renamed(form, swap) for form in conditions} == known
            require(is_kept and renamed(profit, swap) == renamed(profit, {}), "twins cannot be swapped")
        for proof in case["proofs"]:
            rival = frozenset(proof["rival"])
            goal = total([(1, profit), (1, c(rival)), (-Fraction(certificate["bound"]), u(rival))])
            rest(goal, proof["multipliers"], conditions)

    rivals = list(filter(is_feasible, subsets(everyone)))
    if is_monotone and not certificate["prices"]:
        require(Fraction(certificate["bound"]) >= 0, "the bound is negative")
        rivals = [team for team in rivals if not any(team < other for other in rivals)]

    def check_leaf(node: Any, conditions: list[Form]) -> None:
        lottery = [(Fraction(chance), frozenset(team)) for team, chance in node["teams"]]
        require(all(chance > 0 and is_feasible(team) for chance, team in lottery), "a team is not feasible")
        require(sum(chance for chance, _ in lottery) == 1 and sorted(node["names"]) == sorted(everyone), "a bad leaf")
        names, case = dict(enumerate(node["names"])), cases[node["case"]]
        profit = total((chance, less(u(team), c(team))) for chance, team in lottery)
        needed = {renamed(read_form(form), {}) for form in case["conditions"]}
        is_the_case = needed <= {renamed(form, names) for form in conditions}
        require(is_the_case and renamed(profit, names) == renamed(read_form(case["profit"]), {}), "not its case")
        for rival in ({names[i] for i in team} for team in rivals):
            for twins in case["twins"]:
                rival = rival - set(twins) | set(twins[: len(rival & set(twins))])
            require(any(set(proof["rival"]) == rival for proof in case["proofs"]), "a rival has no proof")

    nodes = iter(certificate["tree"])
    paths: list[Iterator[list[tuple[Form, bool]]]] = [iter([[]])]
    while paths:
        if (path := next(paths[-1], None)) is None:
            paths.pop()
            continue
        node, conditions = next(nodes, None), [form for form, _ in path]
        if node is None:
            raise ValueError("the tree ends before every answer is covered")
        if "teams" in node:
            check_leaf(node, conditions)
        elif "impossible" in node:
            strict = [f"condition {place}" for place, (_, is_strict) in enumerate(path) if is_strict]
            is_absurd = any(Fraction(node["impossible"].get(name, 0)) > 0 for name in strict)
            require(None in rest({}, node["impossible"], conditions) or is_absurd, "no contradiction")
        else:
            require(answers(node), "a question has no answer")
            paths.append(iter([path + answer for answer in answers(node)]))
    require(next(nodes, None) is None, "nodes follow the end of the tree")
    setting = {key: certificate[key] for key in ("n", "cost", "class", "curvature", "dr_ratio", "prices")}
    return f"the stored tree of {certificate['algorithm']} has a ratio of at least {certificate['bound']}: {setting}"


def main(arguments: list[str]) -> int:
    checkers = {None: check_greedy, "statement": check_statement, "algorithm": check_tree}
    sound, rejected = 0, 0
    for given in map(Path, arguments):
        for path in sorted(given.rglob("*.json")) if given.is_dir() else [given]:
            try:
                file = json.loads(path.read_bytes(), parse_float=Fraction)
                if "certificate" in file or path == given:
                    require(file["version"] == 1, "an unknown version")
                    print(f"{path}: proves: {checkers[file['certificate'].get('kind')](file['certificate'])}")
                    sound += 1
            except (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
                print(f"{path}: REJECTED: {error!r}")
                rejected += 1
    print(f"{sound} sound, {rejected} rejected")
    return 0 if sound and not rejected else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
