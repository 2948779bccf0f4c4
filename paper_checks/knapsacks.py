"""The fifteen knapsacks of sections 4.2 and 4.5."""

from functools import partial

import toricgf as tg
from paper_checks.check import Check, nonnegative, polytope

COST = (213, -1928, -11111, -2345, 9123, -12834, -123, 122331, 0, 0)

# The Frobenius number, the count at one more, the optimum and the only optimal point.
KNAPSACKS = {
    "cuww1": (89643481, 1, 1562142, (7334, 0, 0, 0, 0)),
    "cuww2": (89716838, 1, -4713321, (3, 2445, 0, 0, 0, 0)),
    "cuww3": (58925134, 2, 1034115, (4855, 0, 0, 0, 0, 0)),
    "cuww4": (104723595, 1, -29355262, (0, 0, 2642, 0, 0, 0, 0)),
    "cuww5": (45094583, 1, -3246082, (1, 1678, 1, 0, 0, 0, 0, 0)),
    "prob1": (33367335, 859202692, 9257735, (966, 5, 0, 0, 1, 0, 0, 74)),
    "prob2": (14215206, 2047107, 3471390, (853, 2, 0, 4, 0, 0, 0, 27)),
    "prob3": (58424799, 35534465752, 21291722, (708, 0, 2, 0, 0, 0, 1, 173)),
    "prob4": (60575665, 63192351, 6765166, (1113, 0, 7, 0, 0, 0, 0, 54)),
    "prob5": (62442884, 21789552314, 12903963, (1540, 1, 2, 0, 0, 0, 0, 103)),
    "prob6": (22382774, 218842, 2645069, (1012, 1, 0, 1, 0, 1, 0, 20, 0, 0)),
    "prob7": (27267751, 4198350819898, 22915859, (782, 1, 0, 1, 0, 0, 0, 186, 0, 0)),
    "prob8": (21733990, 6743959, 3546296, (1, 385, 0, 1, 1, 0, 0, 35, 0, 0)),
    "prob9": (13385099, None, 15507976, (31, 11, 1, 1, 0, 0, 0, 127, 0, 0)),
    "prob10": (106925261, 102401413506276371, 47946931, (0, 705, 0, 1, 1, 0, 0, 403, 0, 0)),
}
# The Frobenius numbers belong to these entries; the counts and optima to the rows as printed.
MISPRINTS = {"prob6": (2, 42207), "prob9": (0, 13719)}


def frobenius(generators):
    return tg.NumericalSemigroup(generators).frobenius_number


def optimum(knapsack, method):
    solution = tg.maximize(knapsack, COST[: knapsack.ambient_dimension], method, count=True)
    return solution.value, solution.point, solution.optimal_points


def checks():
    for name, (largest_gap, count, value, point) in KNAPSACKS.items():
        knapsack = polytope(name)
        row = [-entry for entry in knapsack.equations[0][1:]]
        if name == "prob9":
            below = tg.Polyhedron(nonnegative(10), [(-largest_gap, *row)])
            yield Check("4.2 prob9, solutions at 13385099", 838908602000, below.count)
        else:
            yield Check(f"4.2 {name}, count", count, knapsack.count)
        note = ""
        if name in MISPRINTS:
            place, right = MISPRINTS[name]
            note, row[place] = f" (with {right} for the misprinted {row[place]})", right
        yield Check(f"4.2 {name}, Frobenius number{note}", largest_gap, partial(frobenius, row))
        for method in ("auto", "single-cone"):
            solve = partial(optimum, knapsack, method)
            yield Check(f"4.5 {name}, optimum by {method}", (value, point, 1), solve, slow=method != "auto")
