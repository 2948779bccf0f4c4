import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import toricgf as tg
from benchmarks.families import FAMILIES
from tests.oracles import CASES, curve4
from tests.strategies import NAMED_ORDERS, graded_matrices, matrices


@given(matrices(), NAMED_ORDERS, st.sampled_from(["cells", "completion"]))
def test_true_bases_pass_from_the_definition(matrix, order, method):
    verdict = tg.verify(tg.ToricIdeal(matrix).groebner_basis(order, method=method))
    assert verdict
    assert "definition" in verdict.reason


@given(graded_matrices(), st.sampled_from(["groebner", "markov", "graver", "universal", "circuits"]), st.data())
def test_spoiled_bases_fail(matrix, kind, data):
    ideal = tg.ToricIdeal(matrix)
    name = {"universal": "universal_groebner_basis", "circuits": "circuits"}.get(kind, f"{kind}_basis")
    rows = data.draw(st.permutations(list(getattr(ideal, name)())))
    assume(rows)
    assert tg.verify(rows, matrix, kind=kind)
    foreign = (rows[0][0] + 1, *rows[0][1:])
    assert tg.verify([*rows, foreign], matrix, kind=kind).counterexample == foreign
    missing = tg.verify(rows[1:], matrix, kind=kind)
    assert not missing
    assert any(missing.counterexample)
    assert bool(tg.verify([*rows, [2 * entry for entry in rows[0]]], matrix, kind=kind)) == (kind == "markov")


@pytest.mark.parametrize("name", ["curve4", "curve5"])
def test_huge_bases(name, tmp_path):
    basis = tg.ToricIdeal(FAMILIES[name](10**12)).groebner_basis()
    assert "definition" in tg.verify(basis).reason
    for change in (-1, 1):
        document = json.loads(json.dumps(basis.to_dict()))
        max(document["cells"], key=lambda cell: len(cell["basis"]))["rows"][0][0] += change
        (tmp_path / "basis.json").write_text(json.dumps(document))
        verdict = tg.verify(tg.load(tmp_path / "basis.json"))
        assert not verdict
        assert change > 0 or verdict.counterexample not in tg.load(tmp_path / "basis.json")


def test_other_short_bases():
    ideal = tg.ToricIdeal(curve4(10**9))
    assert tg.verify(ideal.graver_basis())
    assert tg.verify(ideal.markov_basis())
    assert tg.verify(ideal.groebner_basis(method="projection"))
    assert tg.verify(ideal.groebner_basis(max_degree=10**6))


def test_high_rank():
    matrix = tg.read_matrix(CASES / "matrices" / "no3way_3x3x3.mat")
    rows = list(tg.ToricIdeal(matrix).groebner_basis())
    assert tg.verify(rows, matrix)
    assert tg.verify(rows[:-1], matrix).counterexample == rows[-1]
    assert tg.verify(rows, matrix, kind="markov")
    assert not tg.verify(rows, matrix, order="lex")
