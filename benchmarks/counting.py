"""Counts beside LattE and barvinok, and series beside Normaliz."""

import json
from itertools import product
from random import Random
from statistics import geometric_mean

from benchmarks.measure import CASES, heading, literal, ratio, read_latte, row, with_header

ANSWERS = json.loads((CASES / "answers.json").read_text())["count"]
HEADLINE = ("prob9", "prob10", "ranking_s4", "transport_5x5", "table_3x3x4")


def isl_set(name):
    inequalities, equations = read_latte(name)
    forms = [
        " + ".join([str(b), *(f"{a}*x{j}" for j, a in enumerate(rest) if a)]) for b, *rest in inequalities + equations
    ]
    conditions = [f"{form} {'>=' if i < len(inequalities) else '='} 0" for i, form in enumerate(forms)]
    return f"{{ [{', '.join(f'x{j}' for j in range(len(inequalities[0]) - 1))}] : {' and '.join(conditions)} }}"


def counts(bench):
    heading("Counts", "case", "toricgf", "one thread", "LattE", "barvinok", "ratio to the faster", "on one thread")
    ratios = []
    for name in (*HEADLINE, "table_3x3x3", "prob8", "genotype_7x7", "cross_8"):
        path = bench.case("polytopes", f"{name}.latte")
        ours, alone = (bench.toricgf("count", path, *more, limit=60) for more in ((), ("--threads", 1)))
        latte, barvinok = bench.run("count", path), bench.script("barvinok_count.py", isl_set(name), peer=True)
        faster = min(latte, barvinok, key=lambda run: (run.state in ("failed", "absent"), run.seconds))
        row(name, ours, alone, latte, barvinok, ratio(faster, ours), ratio(faster, alone))
        bench.target(
            f"{name}: the right count",
            all(run.output.split()[-1] == str(ANSWERS[name]) for run in (ours, alone, latte, barvinok) if run),
        )
        bench.within(name, ours, 1 if name == "cross_8" else 60)
        bench.target(f"{name}: no slower than LattE", ours.seconds <= latte.seconds)
        if name in HEADLINE:
            ratios.append((faster.seconds / ours.seconds, faster.seconds / alone.seconds))
            bench.target(f"{name}: 3× the faster peer", ratios[-1][0] >= 3)
    if all(map(min, ratios)):
        both, one = map(geometric_mean, zip(*ratios))
        row("geometric mean of the first five", "", "", "", "", f"{both:.1f}×", f"{one:.1f}×")
        bench.target("10× in the geometric mean", both >= 10)
    path = bench.file("triangle", "3 3\n0 1 0\n0 0 1\n10 -1 -1\n")
    row("a triangle", ours := bench.toricgf("count", path), "", bench.run("count", path), "", "", "")
    bench.within("a triangle", ours, 0.3)


def awkward_polytopes():
    random = Random(2004)

    def points(count, size, spread):
        return [[1, *(random.randint(-spread, spread) for _ in range(size))] for _ in range(count)]

    for size, spread in ((6, 30), (7, 9), (8, 4)):
        normals = [point[1:] for point in points(size, size, spread)]
        normals.append([-sum(column) for column in zip(*normals)])
        yield (
            f"simplex of dimension {size}, normals up to {spread}",
            [[random.randint(50, 500), *a] for a in normals],
            False,
        )
    for size, spread in ((6, 3), (6, 20), (7, 9), (8, 4)):
        yield f"simplex of dimension {size}, vertices up to {spread}", points(size + 1, size, spread), True
    for count, size in ((30, 4), (20, 5)):
        lifted = {(*point, sum(entry * entry for entry in point)) for point in points(count, size - 1, 4)}
        yield f"{len(lifted)} vertices on a paraboloid in dimension {size}", sorted(lifted), True
    yield "vertices of the 8-cube", [[1, *corner] for corner in product((0, 5), repeat=8)], True
    yield "cross-polytope of dimension 7", [[9, *signs] for signs in product((1, -1), repeat=7)], False
    cuts = [
        [1, *(int(side[i] != side[j]) for j in range(5) for i in range(j))]
        for side in product((0, 1), repeat=5)
        if not side[0]
    ]
    yield "vertices of the cut polytope of K5", cuts, True
    cube = [[1000 * (sign < 0), *(sign * (j == k) for k in range(5))] for j in range(5) for sign in (1, -1)]
    yield (
        "5-cube with 1000 redundant rows",
        cube + [[1000 * sum(map(abs, p[1:])), *p[1:]] for p in points(1000, 5, 9)],
        False,
    )


def cliffs(bench):
    heading("Awkward polytopes", "case", "toricgf", "LattE", "ratio")
    for name, rows, vrep in awkward_polytopes():
        words = ["--vrep"] * vrep + [bench.file("awkward", with_header(rows))]
        ours, latte = bench.toricgf("count", *words), bench.run("count", *words, limit=bench.limit / 4)
        row(name, ours, latte, ratio(latte, ours))
        bench.target(f"{name}: no slower than LattE", ours and ours.seconds <= max(1, latte.seconds))
        bench.target(
            f"{name}: LattE's count", not (ours and latte) or ours.output.split()[-1] == latte.output.split()[-1]
        )


def normaliz_input(name):
    inequalities, equations = ([[*line[1:], line[0]] for line in rows] for rows in read_latte(name))
    size = len(inequalities[0])
    blocks = [
        f"{kind} {len(rows)}\n{literal(rows).replace(';', '')}"
        for kind, rows in (("inequalities", inequalities), ("equations", equations))
        if rows
    ]
    return "\n".join([f"amb_space {size}", *blocks, f"grading\nunit_vector {size}", "HilbertSeries\n"])


def series(bench):
    heading("Ehrhart series", "case", "toricgf", "one thread", "Normaliz, 2 threads", "ratio", "on one thread")
    for position, name in enumerate(("magic_5x5", "birkhoff_5", "hypersimplex_12_6", "magic_3x3x3x3", "cross_8")):
        path = bench.case("polytopes", f"{name}.latte")
        ours, alone = bench.toricgf("ehrhart", path), bench.toricgf("ehrhart", path, "--threads", 1)
        peer = bench.run("normaliz", "-x=2", bench.file("cone.in", normaliz_input(name)), limit=1.5 * bench.limit)
        row(name, ours, alone, peer, ratio(peer, ours), ratio(peer, alone))
        bench.within(name, ours, 60)
        bench.target(f"{name}: 3× Normaliz", position > 2 or peer.seconds >= 3 * ours.seconds)
    words = ("ehrhart", bench.case("polytopes", "birkhoff_6.latte"), "--quasipolynomial")
    row(
        "birkhoff_6",
        ours := bench.toricgf(*words, limit=600),
        bench.toricgf(*words, "--threads", 1, limit=600),
        "",
        "",
        "",
    )
    bench.within("birkhoff_6", ours, 600)
