"""The expected files are those that 4ti2 1.6 and LattE 1.7 write for the same input."""

from pathlib import Path

import pytest
import sympy

import toricgf as tg

KNAPSACK, CUBIC = "1 4\n2 3 5 7\n", "2 4\n1 1 1 1\n0 1 2 3\n"
TRIANGLE = "3 3\n0 1 0\n0 0 1\n2 -1 -1\n"
ENDINGS = {"groebner": "gro", "markov": "mar", "graver": "gra", "circuits": "cir", "normalform": "nf"}


@pytest.mark.parametrize(
    ("program", "files", "expected"),
    [
        ("groebner", {"p_mat": "1 2\n1 2\n"}, [(-2, 1)]),
        ("groebner", {"p_mat": "1 3\n1 1 1\n"}, [(-1, 0, 1), (-1, 1, 0)]),
        ("groebner", {"p_mat": "1 2\n1 -1\n"}, [(1, 1)]),
        ("groebner", {"p_mat": "1 3\n1 -1 2\n"}, [(-1, 1, 1), (1, 1, 0), (2, 0, -1)]),
        ("groebner", {"p_mat": "2 2\n1 0\n0 1\n"}, []),
        ("groebner", {"p_lat": "1 2\n2 -2\n"}, [(-2, 2)]),
        (
            "groebner",
            {"p_mat": KNAPSACK, "p_sign": "1 4\n1 1 1 0\n", "p_cost": "1 4\n0 0 0 -1\n"},
            [(-3, 2, 0, 0), (-1, -1, 1, 0), (2, 1, 0, -1), (5, -1, 0, -1)],
        ),
        ("groebner", {"p_mat": KNAPSACK, "p_zsol": "1 4\n0 0 1 0\n"}, [(-1, -1, 1, 0)]),
        (
            "markov",
            {"p_mat": KNAPSACK, "p_weights": KNAPSACK, "p_weights_max": "1 1\n6\n"},
            [(1, 1, -1, 0), (3, -2, 0, 0)],
        ),
        ("graver", {"p_mat": CUBIC, "p_sign": "1 4\n1 1 2 2\n"}, [(0, 1, -2, 1), (1, 0, -3, 2)]),
        ("circuits", {"p_mat": CUBIC}, [(0, 1, -2, 1), (1, -2, 1, 0), (1, 0, -3, 2), (2, -3, 0, 1)]),
        ("circuits", {"p_mat": CUBIC, "p_sign": "1 4\n2 2 2 0\n"}, [(0, 1, -2, 1), (1, 0, -3, 2), (2, -3, 0, 1)]),
        ("normalform", {"p_mat": KNAPSACK, "p_feas": "1 4\n0 9 0 0\n"}, [(12, 1, 0, 0)]),
    ],
)
def test_4ti2(toricgf, program, files, expected):
    assert toricgf("4ti2", program, "-q", "-p", "64", "p", **files) == (0, "", "")
    assert sorted(tg.read_matrix(f"p.{ENDINGS[program]}")) == expected


@pytest.mark.parametrize(
    ("words", "files"),
    [
        (("-a", "fifo"), {}),
        (("-p16",), {}),
        ((), {"p_rel": "1 1\n<\n"}),
        ((), {"p_sign": "1 4\n1 1 1 2\n"}),
        ((), {"p_weights": KNAPSACK}),
    ],
)
def test_4ti2_refuses_what_it_does_not_support(toricgf, words, files):
    assert toricgf("4ti2", "groebner", *words, "p", p_mat=KNAPSACK, **files).status == 2
    assert not Path("p.gro").exists()


@pytest.mark.parametrize(
    ("words", "ending"),
    [
        (("count",), "6\n"),
        (("count", "dil", 3), "28\n"),
        (("count", "--dilation=3", "--redundancy-check=none"), "28\n"),
        (("count", "int", "dil", 2), "3\n"),
        (("count", "homog"), "6\n"),
        (("count", "--ehrhart-polynomial"), " + 1 * t^0 + 3 * t^1 + 2 * t^2\n\n"),
        (("ehrhart", 3), "1\n6t^1\n15t^2\n28t^3\n"),
        (("maximize",), "An optimal solution for [1 3] is: [0 2].\nThe optimal value is: 6.\n"),
        (("minimize", "bbs"), "The optimal value is: 0.\n"),
    ],
)
def test_latte(toricgf, words, ending):
    assert toricgf("latte", *words, "p", p=TRIANGLE, p_cost="1 2\n1 3\n").out.endswith(ending)


def rational_function(path):
    text = Path(path).read_text().removeprefix("x := ").removesuffix(":\n")
    return sympy.cancel(sympy.sympify(text.replace("\n", "").replace("x[0]", "a").replace("x[1]", "b")))


def test_latte_rat_files(toricgf):
    a, b, t = sympy.symbols("a b t")
    toricgf("latte", "count", "--multivariate-generating-function", "p", p=TRIANGLE)
    assert rational_function("p.rat") == 1 + a + b + a**2 + a * b + b**2
    for words in (("count", "--ehrhart-series"), ("ehrhart",), ("ehrhart", "simplify")):
        toricgf("latte", *words, "p")
        assert rational_function("p.rat") == sympy.cancel((1 + 3 * t) / (1 - t) ** 3)
    toricgf(
        "latte", "count", "--cdd", "--multivariate-generating-function", "q", q="begin\n2 2 integer\n-3 1\n3 -1\nend\n"
    )
    assert Path("q.rat").read_text() == "x[0]^3\n"


@pytest.mark.parametrize("k", [10**4, 10**12, 10**40])
def test_a_fibre_given_by_a_point_with_negative_entries(toricgf, k):
    point = f"1 4\n{24000 - 2 * k} {12000 + k} {12000 + k} {12000 - k}\n"
    run = toricgf("4ti2", "groebner", "p", p_lat="2 4\n2 -1 -1 1\n11996 -5999 1 0\n", p_zsol=point)
    assert run.out.startswith("6000 vectors")
