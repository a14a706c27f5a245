"""Checks the certificate of an algorithm's ratio, for check_certificate.py. docs/certificates.md has the format.

The unknowns of a form are ("u", set), ("c", set of one element), ("rest", place of a maximum), and None for 1.
"""

import re
import runpy
from collections.abc import Hashable
from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import and_
from pathlib import Path
from typing import Any, NamedTuple

COMMON = runpy.run_path(str(Path(__file__).with_name("check_certificate.py")))
require, total, minus, unknown, whole, mask, remainder = map(
    COMMON.__getitem__, ["require", "total", "minus", "unknown", "whole", "mask", "remainder"])
Form = dict[Hashable, Fraction]
# Forms that are at least 0, and whether above 0.
Conditions = list[tuple[Form, bool]]
# Each has a weight, and forms of which it is the greatest.
Maxima = list[tuple[Fraction, list[Form]]]
CLASSES = ["modular", "coverage", "polymatroid", "subadditive", "monotone", "submodular", "symmetric"]


def number(value: Any) -> Fraction:
    return Fraction(str(value))


def read_form(terms: Any, setting: "Setting") -> Form:
    require(setting.prices or not any(key[0] == "c" and number(terms[key]) for key in terms), "there are no prices")
    require(all(re.fullmatch(r"1|u\{[\d,]*\}|c\{\d+\}", key) for key in terms), "no such unknown")
    named = {key: None if key == "1" else (key[0], mask(re.findall(r"\d+", key), setting.n)) for key in terms}
    return dict(total((number(terms[key]), unknown(name)) for key, name in named.items()))


def renamed(team: int, names: list[int]) -> int:
    return sum(1 << new for old, new in enumerate(names) if team >> old & 1)


def renamed_form(form: Any, names: list[int]) -> Form:
    return {key and (key[0], renamed(key[1], names)): coefficient for key, coefficient in form.items()}


def in_order(form: Any) -> tuple[Any, ...]:
    return tuple(sorted((key or ("1", 0), coefficient) for key, coefficient in form.items()))


def profit_key(certain: Form, maxima: Maxima, names: list[int]) -> Any:
    lists = [(weight, sorted(in_order(renamed_form(form, names)) for form in forms)) for weight, forms in maxima]
    return in_order(renamed_form(certain, names)), sorted(lists)


def with_rests(certain: Form, maxima: Maxima) -> Form:
    return dict(total([(1, certain), *((weight, unknown(("rest", j))) for j, (weight, _) in enumerate(maxima))]))


def feasible_teams(cost: Any, n: int) -> list[int]:
    """Each constraint is some budgets, with a size for each element."""
    budgets: list[Any] = []
    keys = {"knapsack": "sizes budget", "partition": "groups limits", "table": "values", "cardinality": "k", "none": ""}
    if cost["kind"] == "listed" and cost.keys() == {"kind", "maximal"}:
        maximal = [mask(team, n) for team in cost["maximal"]]
        return [team for team in range(1 << n) if any(team & ~larger == 0 for larger in maximal)]
    require(cost.keys() <= {"kind", *keys[cost["kind"]].split()}, "the constraint has a key of another kind")
    if cost["kind"] == "knapsack":
        budgets = [([Fraction(str(size)) for size in cost["sizes"]], Fraction(str(cost["budget"])))]
        require(len(cost["sizes"]) == n and min(budgets[0][0]) >= 0, "it needs a size for each element")
    elif cost["kind"] == "partition":
        groups = [[whole(i, n) for i in group] for group in cost["groups"]]
        require(sorted(sum(groups, [])) == list(range(n)), "the groups are no partition")
        limits = zip(groups, cost.get("limits", [1] * len(groups)), strict=True)
        budgets = [([i in group for i in range(n)], whole(limit, 100_001)) for group, limit in limits]
    elif cost["kind"] == "table":
        k = (values := [str(value).lower().replace("infinity", "inf") for value in cost["values"]]).index("inf") - 1
        require(not any(map(Fraction, values[: k + 1])) and values[k + 1 :] == ["inf"] * (n - k), "it is no bound")
        budgets = [([1] * n, k)]
    elif cost["kind"] == "cardinality":
        budgets = [([1] * n, whole(cost["k"], n + 1))]
    return [team for team in range(1 << n)
            if all(sum(size for i, size in enumerate(sizes) if team >> i & 1) <= most for sizes, most in budgets)]


class Setting:
    """With agents, element j * items + i stands for giving item i to agent j."""

    def __init__(self, file: Any) -> None:
        self.items, self.family, self.prices = whole(file["n"], 11), file["class"], file["prices"]
        self.curvature, self.ratio = (x and number(x) for x in (file["curvature"], file["dr_ratio"]))
        agents, against, rank = file.get("agents"), file.get("against"), CLASSES.index(self.family)
        self.is_monotone, self.is_normalised, self.bound = rank <= 4, rank <= 3, number(file["bound"])
        count = 1 if agents is None else whole(agents, 17)
        self.blocks = [(1 << self.items) - 1 << j * self.items for j in range(count)]
        self.n = n = self.items * len(self.blocks)
        require(1 <= n <= 16 and 0 <= (self.curvature or 0) <= 1 and isinstance(self.prices, bool), "no such setting")
        require(self.ratio is None or (0 < self.ratio <= 1 and self.family == "polymatroid"), "no such ratio")
        require(self.curvature is None or self.family != "symmetric", "a symmetric function has no curvature")
        cost = file["cost"]
        if agents is not None:
            require(cost == {"kind": "none"} and against is None and self.is_normalised, "no such problem of welfare")
            cost = {"kind": "partition", "groups": [range(i, n, self.items) for i in range(self.items)]}
        self.feasible = set(feasible_teams(cost, n))
        has_a_bound = cost["kind"] in ("none", "cardinality", "table") and against is None
        require(len(self.feasible) > 1 and (has_a_bound if self.prices else self.bound >= 0), "no such claim")
        rivals = self.feasible if against is None else {mask(team, n) for team in against}
        is_needed = self.prices or not self.is_monotone
        self.rivals = [one for one in rivals
                       if is_needed or all(one >> i & 1 or one | 1 << i not in rivals for i in range(n))]
        require(rivals, "there is no rival")

    def u(self, team: int) -> Form:
        return {("u", team & block): Fraction(1) for block in self.blocks if team & block or not self.is_normalised}

    def c(self, team: int) -> Form:
        return {("c", 1 << i): Fraction(1) for i in range(self.n) if self.prices and team >> i & 1}

    def names(self, given: Any) -> list[int]:
        names = [int(whole(i, self.n)) for i in given]
        stays = all(old // self.items == new // self.items for old, new in enumerate(names))
        require(sorted(names) == list(range(self.n)) and stays, "no renaming")
        return names

    def proved(self, goal: Form, steps: Any, conditions: list[Form], maxima: Maxima) -> Form:
        n, u, everyone = self.n, self.u, (1 << self.n) - 1

        def own(rule: str, argument: Any, floor: Any = None) -> Any:
            require((floor is None) == (rule != "floor"), f"{rule} has other arguments")
            if rule == "condition":
                return conditions[whole(argument, len(conditions))]
            if rule == "floor":
                forms = maxima[place := whole(argument, len(maxima))][1]
                return minus(unknown(("rest", place)), forms[whole(floor, len(forms))])
            if rule == "curvature" and self.curvature is not None:
                one = mask([argument], n)
                return total([(1, minus(u(everyone), u(everyone - one))), (self.curvature - 1, minus(u(one), u(0)))])
            owners = mask(argument, n)
            if rule == "symmetric" == self.family:
                return minus(u(owners), u(everyone - owners))
            is_shared = rule == "unshared" and self.family == "modular" and owners.bit_count() > 1
            require(is_shared or (rule == "covered" and self.family in CLASSES[:2] and owners), f"no {rule}")
            parts = (part for part in range(owners + 1) if part & ~owners == 0)
            return total(((-1) ** (part.bit_count() + is_shared + 1), u(everyone - owners + part)) for part in parts)

        meets = [step[5 if step[1] == "submodular" else 3] for step in steps if step[1] in ("submodular", "gains")]
        require(self.family != "subadditive" or not any(meets), "a subadditive function need not be submodular")
        rest = remainder(goal, steps, u, lambda team: mask(team, n), own, self.is_monotone, self.ratio or Fraction(1))
        require(all(coefficient > 0 for coefficient in rest.values()), "a wrong sum")
        return dict(rest)

    def excludes(self, path: Conditions, steps: Any) -> None:
        rest = self.proved({}, steps, [form for form, _ in path], [])
        used = [step[2] for step in steps if step[1] == "condition" and number(step[0])]
        require(None in rest or any(path[whole(place, len(path))][1] for place in used), "no contradiction")


def compared(node: Any, setting: Setting) -> list[Form]:
    return [read_form(form, setting) for form in node.get("of") or [node["sign" if "sign" in node else "positive"]]]


def outcomes(node: Any, setting: Setting) -> tuple[list[Conditions], list[Form]]:
    """Every function meets some outcome's conditions. These make the outcome's score the greatest, if it has one."""
    if "coin" in node:
        shares = [number(share) for share in node["coin"]]
        require(sum(shares) == 1 and min(shares) > 0, "a coin's probabilities do not add up")
        return [[] for _ in shares], []
    forms = compared(node, setting)
    places, up, down = range(len(forms)), forms[0], minus({}, forms[0])
    if "highest" in node:
        chosen = list(combinations(places, whole(node["highest"], len(forms) + 1) or -1))
        ways = [[(minus(forms[a], forms[b]), False) for a in top for b in places if b not in top] for top in chosen]
        return ways, [total((1, forms[a]) for a in top) for top in chosen]
    if "unbeaten" in node:
        lists = zip(forms, node["unbeaten"], strict=True)
        return [[(minus(form, forms[whole(b, len(forms))]), False) for b in rivals] for form, rivals in lists], []
    if "sign" in node:
        return [[(up, True)], [(up, False), (down, False)], [(down, True)]], [up, {}, down]
    return [[(up, True)], [(down, False)]], [up, {}]


class Subtree(NamedTuple):
    node: Any
    ways: list[Conditions]
    children: list[int]
    kept: int
    plain: Form
    floors: list[Form]


def is_a_multiple(form: Form, of: Form) -> bool:
    multiple = next((form.get(key, 0) / coefficient for key, coefficient in of.items()), 0)
    return multiple >= 0 and not total([(1, form), (-multiple, of)])


def subtree(setting: Setting, node: Any, scores: list[Form], below: list[Subtree]) -> Any:
    """What all its teams have, a plain floor, and all its floors."""
    lottery = [(number(share), mask(team, setting.n)) for team, share in node.get("teams", [])]
    kept = reduce(and_, [child.kept for child in below] + [team for _, team in lottery], (1 << setting.n) - 1)
    plain = least = setting.u(kept) if setting.is_monotone else {}
    if "teams" in node:
        require(all(share > 0 and team in setting.feasible for share, team in lottery), "bad teams")
        require(sum(share for share, _ in lottery) == 1, "bad teams")
        plain = total((share, minus(setting.u(team), setting.c(team))) for share, team in lottery)
    elif "coin" in node:
        plain = total((number(share), child.plain) for share, child in zip(node["coin"], below))
    reached = [(child.floors, score) for child, score in zip(below, scores) if "impossible" not in child.node]
    floors = [floor for own, score in reached for floor in own
              if all(any(is_a_multiple(minus(one, floor), minus(greatest, score)) for one in taken)
                     for taken, greatest in reached)]
    ordered = sorted({in_order(form): form for form in [plain, least, *floors] if form}.items())
    return kept, plain, [form for _, form in ordered]


def meaning(node: Any, setting: Setting) -> Any:
    """The same however the node's sets and numbers are spelt, since equal subtrees are merged."""
    if "teams" in node:
        return [(mask(team, setting.n), number(share)) for team, share in node["teams"]]
    if "coin" in node:
        return [number(share) for share in node["coin"]]
    rivals = [[number(place) for place in own] for own in node.get("unbeaten", [])]
    return sorted(node), number(node.get("highest", 0)), rivals, list(map(in_order, compared(node, setting)))


def read_tree(setting: Setting, tree: Any) -> tuple[list[Subtree], list[int]]:
    """The different subtrees, and which of them starts at each place."""
    paths: list[Conditions] = [[]]
    branches = [([], []) if "teams" in node or "impossible" in node else outcomes(node, setting) for node in tree]
    for node, (ways, _) in zip(tree, branches):
        path = paths.pop()
        require("teams" not in node or len(node) == 1, "a leaf has only its teams")
        if "impossible" in node:
            setting.excludes(path, node["impossible"])
        paths += [path + way for way in reversed(ways)]
    require(not paths, "the tree ends before every outcome is covered")
    subtrees: list[Subtree] = []
    at, later, known = [], list[int](), dict[str, int]()
    for node, (ways, scores) in zip(reversed(tree), reversed(branches)):
        children = [later.pop() for _ in ways]
        place = known.setdefault(repr(("impossible" in node or meaning(node, setting), children)), len(subtrees))
        if place == len(subtrees):
            below = [subtrees[child] for child in children]
            subtrees.append(Subtree(node, ways, children, *subtree(setting, node, scores, below)))
        later.append(place)
        at.append(place)
    return subtrees, at[::-1]


class Region(NamedTuple):
    """The root is worth `profit`, plus the worth of each undecided subtree times its probability."""

    conditions: Conditions
    profit: Form
    undecided: dict[int, Fraction]
    rivals: list[int]


def entered(subtrees: list[Subtree], region: Region, place: int, share: Fraction) -> list[Region]:
    """The region after the coins of a subtree, or nothing if no run goes there."""
    profit, undecided, left = region.profit, dict(region.undecided), [(place, share)]
    while left:
        place, share = left.pop()
        own = subtrees[place]
        if "impossible" in own.node:
            return []
        if "teams" in own.node:
            profit = total([(1, profit), (share, own.plain)])
        elif "coin" in own.node:
            left += [(child, share * number(part)) for child, part in zip(own.children, own.node["coin"])]
        else:
            undecided[place] = undecided.get(place, 0) + share
    return [region._replace(profit=profit, undecided=undecided)]


class Case:
    def __init__(self, setting: Setting, case: Any) -> None:
        n = setting.n
        self.profit, *self.conditions = (read_form(form, setting) for form in [case["profit"], *case["conditions"]])
        maxima = case.get("maxima", [])
        self.maxima = [(number(weight), [read_form(form, setting) for form in forms]) for weight, forms in maxima]
        self.twins, same = [[whole(i, n) for i in group] for group in case["twins"]], list(range(n))
        require(mask(sum(self.twins, []), n).bit_count() == sum(map(len, self.twins)), "twins overlap")
        for a, b in (pair for group in self.twins for pair in zip(group, group[1:])):
            swap = setting.names([{a: b, b: a}.get(i, i) for i in same])
            require(all(renamed_form(form, swap) in self.conditions for form in self.conditions), "no twins")
            after, before = (profit_key(self.profit, self.maxima, names) for names in (swap, same))
            require(after == before, "no twins")
        self.beaten, profit = [mask(one["rival"], n) for one in case["proofs"]], with_rests(self.profit, self.maxima)
        for rival, proof in zip(self.beaten, case["proofs"]):
            goal = total([(1, profit), (1, setting.c(rival)), (-setting.bound, setting.u(rival))])
            setting.proved(goal, proof["multipliers"], self.conditions, self.maxima)

    def beats(self, rival: int, n: int) -> bool:
        for group in self.twins:
            rival = rival & ~mask(group, n) | mask(group[: (rival & mask(group, n)).bit_count()], n)
        return rival in self.beaten


def rivals_left(setting: Setting, subtrees: list[Subtree], region: Region, case: Case, use: Any) -> list[int]:
    names, known = setting.names(use["names"]), [form for form, _ in region.conditions]
    back = sorted(range(setting.n), key=names.__getitem__)
    implied = {j if j is None else whole(j, 1 << 30): steps for j, steps in reversed(use.get("implied", []))}
    for place, form in enumerate(renamed_form(form, back) for form in case.conditions):
        if place in implied:
            setting.proved(form, implied[place], known, [])
        require(place in implied or form in known, "a condition of its case is not known")
    require(not (setting.prices and region.undecided), "with prices, an undecided subtree has no floor")
    lists = [(share, subtrees[place].floors) for place, share in sorted(region.undecided.items())]
    certain = total([(1, region.profit), *((share, floors[0]) for share, floors in lists if len(floors) == 1)])
    maxima = [(share, floors) for share, floors in lists if len(floors) > 1]
    if None in implied and not case.maxima:
        excess = minus(with_rests(certain, maxima), renamed_form(case.profit, back))
        setting.proved(excess, implied[None], known, maxima)
    else:
        require(profit_key(certain, maxima, sorted(names)) == profit_key(case.profit, case.maxima, back), "no profit")
    return [rival for rival in region.rivals if not case.beats(renamed(rival, names), setting.n)]


def check_tree(certificate: Any) -> str:
    setting = Setting(certificate)
    subtrees, at = read_tree(setting, certificate["tree"])
    cases = [Case(setting, case) for case in certificate["cases"]]
    regions = entered(subtrees, Region([], {}, {}, setting.rivals), at[0], Fraction(1))
    for step in certificate["steps"]:
        region = regions.pop()
        for use in step["use"]:
            case = cases[whole(use["case"], len(cases))]
            region = region._replace(rivals=rivals_left(setting, subtrees, region, case, use))
        if "split" in step:
            undecided = dict(region.undecided)
            share, own = undecided.pop(place := at[whole(step["split"], len(at))]), subtrees[place]
            for way, child in reversed(list(zip(own.ways, own.children))):
                part = region._replace(conditions=region.conditions + way, undecided=undecided)
                regions += entered(subtrees, part, child, share)
        elif "impossible" in step:
            setting.excludes(region.conditions, step["impossible"])
        else:
            require(not region.rivals, "a rival has no proof")
    require(not regions, "the steps end before every function is covered")
    keys = ("n", "agents", "cost", "against", "class", "curvature", "dr_ratio", "prices")
    about = {key: certificate[key] for key in keys if key in certificate}
    name = certificate["algorithm"] + ""
    return f"the stored decision tree {name!r} has a ratio of at least {setting.bound} for {about}"
