"""The counts of section 4.2."""

from itertools import combinations

import toricgf as tg
from paper_checks.check import PRINTED, Check, nonnegative, polytope

COUNTS = {
    "cross_6": 13,
    "cross_8": 17,
    "table_3x3x3": 2249847900174017152559270967589010977293,
    "table_3x3x4": 4091700129572445106288079361219676736812805058988286839062994,
    "ranking_s4": 11606690287805167142987310121,
    "genotype_7x7": 8813835312287964978894,
}


def flow_polytope(weights):
    arcs = list(combinations(range(len(weights)), 2))
    balances = [
        [-weight, *((head == node) - (tail == node) for tail, head in arcs)] for node, weight in enumerate(weights)
    ]
    return tg.Polyhedron(nonnegative(len(arcs)), balances)


def checks():
    for name, count in COUNTS.items():
        yield Check(f"4.2 {name}", count, polytope(name).count)
    for number, case in enumerate(PRINTED["transportation"], 1):
        yield Check(
            f"4.2 4×4 transportation {number}",
            case["count"],
            tg.Fibre.from_margins([case["rows"], case["columns"]]).count,
        )
    for case in PRINTED["flows"]:
        yield Check(f"4.2 flows {case['weights']}", case["count"], flow_polytope(case["weights"]).count)
