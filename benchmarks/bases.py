"""Listed bases beside 4ti2, and bases too large to list."""

import json
from random import Random

from benchmarks.families import FAMILIES, SIZES, generic, homogeneous
from benchmarks.measure import ROOT, heading, literal, ratio, row, with_header

N = 10**12
SECONDS_BY_RANK = {2: 2, 3: 10, 4: 60}


def listed(bench):
    heading("Listed bases", "case", "vectors", "toricgf", "one thread", "4ti2", "ratio", "on one thread")
    for program, shape, ending in (
        ("markov", "3x4x4", "mar"),
        ("groebner", "3x4x4", "gro"),
        ("graver", "3x3x4", "gra"),
    ):
        project = bench.case("matrices", f"no3way_{shape}.mat").removesuffix(".mat")
        result = bench.folder / f"{project}.{ending}"

        def vectors(result=result):
            lines = result.read_text().splitlines()[1:] if result.exists() else []
            result.unlink(missing_ok=True)  # or 4ti2 would start from it
            return sorted(tuple(map(int, line.split())) for line in lines)

        ours, alone = (bench.toricgf("4ti2", program, "-q", project, *more) for more in ((), ("--threads", 1)))
        found = vectors()
        peer = bench.run(program, "-q", project, limit=60)
        theirs = vectors()
        row(f"{program} {shape}", len(found), ours, alone, peer, ratio(peer, ours), ratio(peer, alone))
        bench.target(f"{program}: 4ti2's result", len(found) == len(theirs) if program == "markov" else found == theirs)
        bench.target(f"{program}: 2× 4ti2", ours and peer.seconds >= 2 * ours.seconds)
        bench.target(f"{program}: twice 4ti2's memory plus 100 MB", ours.megabytes <= 2 * peer.megabytes + 100)
    row(
        "markov of seven columns in the plane",
        "",
        ours := bench.toricgf("markov", "9 3 9 5 7 5 1; 1 3 8 1 10 5 5"),
        "",
        "",
        "",
        "",
    )
    bench.within("seven columns", ours, 1)


def groebner(bench, matrix, order, limit=None):
    """The run, the basis's size, its method and the number of terms."""
    run = bench.toricgf("groebner", literal(matrix), "--order", order, "--json", limit=limit)
    result = json.loads(run.output) if run else {"size": 0, "method": "", "gf": {"terms": []}}
    return run, result["size"], result["method"], len(result["gf"]["terms"])


def both_orders(bench, name, matrix, seconds, sizes=None):
    cells = []
    for order in ("lex", "grevlex"):
        run, size, method, terms = groebner(bench, matrix, order, max(bench.limit, 2 * seconds))
        cells += [run, f"{size:.3g} in {terms} terms" if method == "cells" else f"{size} listed" if run else ""]
        bench.within(f"{name}, {order}", run, seconds)
        bench.target(f"{name}, {order}: the known size", not sizes or size == sizes[order](N))
    row(name, len(matrix[0]) - len(matrix), *cells)


def short(bench):
    heading("Reduced bases at N = 10^12", "matrix", "rank", "lex", "binomials", "grevlex", "binomials")
    for name, family in FAMILIES.items():
        matrix = family(N)
        both_orders(bench, name, matrix, SECONDS_BY_RANK[len(matrix[0]) - len(matrix)], SIZES.get(name))
    golden = [1, 1]
    while golden[-1] < 10**6:
        golden.append(golden[-1] + golden[-2])
    both_orders(
        bench,
        "a long continued fraction",
        homogeneous([0, golden[-2], golden[-1] * 10**6, golden[-1] * 10**6 + golden[-1]]),
        2,
    )
    random = Random(2004)
    for rows, columns in ((1, 3), (1, 4), (1, 5), (2, 4), (2, 5), (2, 6), (3, 6), (3, 7)):
        matrix = generic(random, rows, columns, N)
        both_orders(bench, f"generic {rows}×{columns}", matrix, 1)
    heading("Normal forms of 30-digit exponents", "matrix", "lex, median", "slowest", "grevlex, median", "slowest")
    for name in SIZES:
        times = json.loads(bench.once([*bench.script_words("normal_forms.py"), literal(FAMILIES[name](N))], 600).output)
        row(name, *(f"{milliseconds:.1f} ms" for milliseconds in times))
        bench.target(f"{name}: normal forms within 50 ms", max(times) <= 50)


def growth(bench):
    exponents = (2, 3, 4, 5, 12, 18, 24)
    heading("Growth with N, lex: seconds (terms)", "matrix", *(f"10^{k}" for k in exponents))
    curves = {}
    for name in SIZES:
        runs = [groebner(bench, FAMILIES[name](10**k), "lex", 60) for k in exponents]
        row(name, *(f"{run.seconds:.1f} ({terms})" if run else run for run, _, _, terms in runs))
        peers = []
        for k in exponents:
            matrix = FAMILIES[name](10**k)
            size = len(matrix[0])
            bench.file("family.mat", with_header(matrix))
            bench.file("family.cost", with_header([[int(i == j) for j in range(size)] for i in range(size)]))
            peers.append(bench.run("groebner", "-q", "family"))
            if not peers[-1]:
                break
        row(
            f"{name}, 4ti2",
            *(f"{run.seconds:.2f}" if run else run for run in peers),
            *[""] * (len(exponents) - len(peers)),
        )
        curves[name] = {
            "ours": [(k, run.seconds, terms) for k, (run, _, _, terms) in zip(exponents, runs) if run],
            "peer": [(k, run.seconds, bool(run)) for k, run in zip(exponents, peers) if run.state in ("ok", "timeout")],
        }
    bench.once([*bench.script_words("growth_plot.py"), json.dumps(curves), ROOT / "docs" / "growth.png"], 600)
