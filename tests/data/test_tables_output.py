"""Thinning samples, and writing them."""

import csv
import io
import re

import numpy as np
import pytest

from graspa.data.tables import Samples, TableError, csv_text, iso_date, read_table, thin


def samples_at(x):
    x = np.sort(np.asarray(x, float))
    return Samples(x, np.arange(x.size, dtype=float), x[1:][np.diff(x) == 0], np.empty(0))


def test_thinning_spreads_evenly_and_says_so():
    thinned = thin(samples_at(range(101)), 11)
    assert thinned.x.tolist() == thinned.y.tolist() == list(range(0, 101, 10))
    assert "from 101 to 11 samples" in thinned.notes[-1]


def test_few_samples_are_left_alone():
    samples = samples_at(range(5))
    assert thin(samples, 5) is samples


def test_a_narrow_piece_keeps_samples_inside():
    thinned = thin(samples_at([*range(50_000), 700, 720]), 100)
    assert thinned.x.size == 100
    assert thinned.y[np.isin(thinned.x, [700, 720])].tolist() == [700, 701, 721, 722]
    assert ((thinned.x > 700) & (thinned.x < 720)).sum() == 6


def test_thinning_keeps_ends_and_jumps_at_any_budget():
    rng = np.random.default_rng(0)
    for _ in range(200):
        samples = samples_at([*range(60), *rng.choice(60, rng.integers(6), replace=False)])
        most = rng.integers(12, 60)
        x = thin(samples, most).x
        assert (x.size, x[0], x[-1]) == (most, 0, 59)
        np.testing.assert_array_equal(x[1:][np.diff(x) == 0], samples.jumps)


def test_too_many_jumps_to_thin():
    with pytest.raises(TableError, match="take 8 samples, more than 7"):
        thin(samples_at([*range(9), 2, 4, 6]), 7)


def test_floats_read_back_exactly():
    rng = np.random.default_rng(1)
    x, y = (
        np.sort(rng.normal(size=200)),
        rng.normal(size=200) * 10.0 ** rng.integers(-300, 300, 200),
    )
    samples = read_table(csv_text(['a, "b"', "c"], zip(x, y, strict=True)).encode()).samples()
    assert (samples.x.tolist(), samples.y.tolist()) == (x.tolist(), y.tolist())
    assert samples.x_name == 'a, "b"'


@pytest.mark.parametrize(
    "text",
    ["=1+1", "+1", "-A1", "@SUM(A1)", "  =1", "\t=1", "\r=1", "＝1", "a;=1", 'a;"=1"', "a\n=1"],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_text_never_starts_a_formula(text, delimiter):
    written = csv_text([text, text], [(text, text)])
    cells = [cell for row in csv.reader(io.StringIO(written), delimiter=delimiter) for cell in row]
    assert not any(re.match(r"\s*[-=+@＝]", cell) for cell in cells)


def test_ordinary_cells_are_unchanged():
    written = csv_text(["mu/rho", "x-ray", ""], [("2024-01-02", np.float64(-0.1), 3)])
    assert written == "mu/rho,x-ray,\n2024-01-02,-0.1,3\n"


def test_iso_dates():
    assert iso_date(1704153600) == "2024-01-02"
    assert iso_date(-1.0) == "1969-12-31T23:59:59Z"
    with pytest.raises(ValueError, match="outside the years"):
        iso_date(1e300)
