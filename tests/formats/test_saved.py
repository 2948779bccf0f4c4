import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import toricgf as tg
from tests.oracles import CASES, curve4
from toricgf._runtime._files import write_lines

# Files as each format's versions wrote them. They must open in every later release, so none is ever rewritten.
RELEASED = Path(__file__).parent / "released"


def reloaded(subject, folder):
    subject.save(folder / "saved.json")
    return tg.load(folder / "saved.json")


def test_functions_and_series_come_back(tmp_path):
    n = 10**5000
    function = Fraction(n, 7) * tg.Polyhedron([(0, 1), (n, -1)]).generating_function()
    assert reloaded(function, tmp_path).terms == function.terms
    for denominator in (3, 10**9):
        series = tg.ehrhart_series(tg.Polyhedron(vertices=[(0,), (Fraction(2, denominator + 2),)]))
        assert reloaded(series, tmp_path) == series
        assert reloaded(series, tmp_path).volume == series.volume


@pytest.mark.parametrize("method", ["cells", "completion", "projection"])
def test_bases_come_back(tmp_path, method):
    basis = tg.ToricIdeal(curve4(30)).groebner_basis("lex", method=method)
    loaded = reloaded(basis, tmp_path)
    assert (set(loaded), loaded.method, loaded.order) == (set(basis), method, basis.order)
    assert loaded.normal_form((9, 0, 0, 9)) == basis.normal_form((9, 0, 0, 9))


def test_released_files_open(tmp_path):
    assert tg.load(RELEASED / "gf-1.json").count() == 16
    assert tg.load(RELEASED / "basis-1-cells.json").size == 10**12
    assert tg.verify(tg.load(RELEASED / "basis-1-listed.json"))
    assert tg.load(RELEASED / "series-1.json").terms(3) == [1, 8, 48]
    assert tg.load(RELEASED / "result-1.json")["count"] == 441
    for version in (1, 2):
        checkpoint = shutil.copy(RELEASED / f"checkpoint-{version}.json", tmp_path)
        assert tg.read_polyhedron(CASES / "polytopes" / "prob2.latte").count(checkpoint=checkpoint) == 2047107


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer"),
        ({"format": "other"}, "format"),
        ({"terms": [{}]}, "lacks"),
        ({"variables": 3}, "needs 3"),
    ],
)
def test_foreign_files_are_refused(tmp_path, change, message):
    (tmp_path / "f.json").write_text(json.dumps(json.loads((RELEASED / "gf-1.json").read_text()) | change))
    with pytest.raises(tg.InputError, match=message):
        tg.load(tmp_path / "f.json")


def test_a_failed_write_loses_nothing(tmp_path):
    def lines():
        yield "new"
        raise KeyboardInterrupt

    (tmp_path / "file").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_lines(tmp_path / "file", lines())
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("file", "old")]
