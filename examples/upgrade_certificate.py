"""Rewrites a certificate of format version 1 as version 2, for check_certificate.py.

Nothing here needs to be trusted: the question is copied, and the checker checks the proofs that come out.
"""

from typing import Any


def element(word: str, taken: list[int], others: int) -> int:
    """`o` is the next of the optimum's other elements, which are numbered from `others`."""
    return others + sum(i >= others for i in taken) if word == "o" else int(word)


def step(name: str, multiplier: Any, others: int = 0, n: int = 0) -> list[Any]:
    def members(word: str) -> list[int]:
        found: list[int] = []
        for one in filter(None, word.strip("{}").split(",")):
            found.append(element(one, found, others))
        return found

    rule: list[Any]
    match name.split(" "):
        case ["submodular", team, x, y]:
            larger = [*members(team), element(y, members(team), others)]
            rule = ["gains", element(x, larger, others), members(team), larger]
        case ["gains", smaller, more, x] if smaller.startswith("{"):
            rule = ["gains", element(x, members(more), others), members(smaller), members(more)]
        case ["monotone", x]:
            rule = ["monotone", [i for i in range(n) if i != element(x, [], others)], list(range(n))]
        case ["monotone", x, team]:
            rule = ["monotone", members(team), [*members(team), int(x)]]
        case ["a", *words]:
            rule = ["-".join(["a", *words])]
        case [word, *words]:
            names = {"grows": "monotone", "greedy": "best", "hires": "pays", "element": "covered"}
            rule = [names.get(word, word), *(members(w) if "{" in w else element(w, [], others) for w in words)]
    return [multiplier, *rule]


def statement_step(old: Any) -> list[Any]:
    if old["rule"] != "hypothesis":
        return [old["weight"], old["rule"], *old["sets"]]
    weight = str(old["weight"])
    return [weight.removeprefix("-"), "reversed" if weight[0] == "-" else "hypothesis", old["number"], old["link"]]


def upgrade(old: Any) -> Any:
    if old.get("kind") == "algorithm":
        holders = [(proof, "multipliers") for case in old["cases"] for proof in case["proofs"]]
        for holder, key in holders + [(node, "impossible") for node in old["tree"] if "impossible" in node]:
            holder[key] = [step(*named) for named in holder[key].items()]
        return old
    if old.get("kind") == "statement":
        first = "<=" if "<=" in old["statement"] or "≤" in old["statement"] else ">="
        proofs = [{"direction": "<=" if place else first, "multipliers": list(map(statement_step, steps))}
                  for place, steps in enumerate(old.pop("proofs"))]
    else:
        proofs = old["cases"]
        for case in proofs:
            sizes = case["steps"], case["steps"] + old["k"] - len(case["shared"])
            case["multipliers"] = [step(name, weight, *sizes) for name, weight in case["multipliers"].items()]
    only_case = {"conditions": [], "profit": {}, "twins": [], "proofs": proofs}
    return {"kind": "greedy", **old, "tree": [], "cases": [only_case]}


def with_steps(old: Any) -> Any:
    """A tree with no steps is split on every comparison, and names a case at each leaf."""
    tree = [{"teams": node["teams"]} if "teams" in node else node for node in old["tree"]]
    steps = [{"use": [node]} if "teams" in node else {"use": [], "split": place}
             for place, node in enumerate(old["tree"]) if "impossible" not in node]
    return {**old, "tree": tree, "steps": steps}
