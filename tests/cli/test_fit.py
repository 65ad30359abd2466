"""`graspa fit`, from its options to the CSV and the diagnostics."""

import argparse
import io
import os
import re
import sys
import threading
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import graspa
from graspa.cli import fit
from graspa.cli.fit import report
from graspa.methods import OPTIONS, Options

# 2x up to the jump at 2, then 10 - x.
TABLE = (
    "# a model\ndepth,speed,flat\n0,0,1\n1,2,1\n1.5,3,1\n2,4,1\n"
    "mantle\n2,8,1\n3,7,1\n3.5,6.5,1\n4,6,1\n"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(TABLE)


def run(line):
    parser = argparse.ArgumentParser()
    fit.configure(parser.add_subparsers().add_parser("fit"))
    return fit.run(parser.parse_args(["fit", *line.split()]))


@pytest.fixture
def fitted(capsys):
    def fitted(line):
        assert run(line) == 0
        out, err = capsys.readouterr()
        return np.loadtxt(io.StringIO(out), delimiter=",", skiprows=1, ndmin=2).T, err

    return fitted


def save(x, y):
    np.savetxt("in.csv", np.c_[x, y])


def test_defaults_and_diagnostics(fitted):
    (x, y), err = fitted("in.csv")
    np.testing.assert_array_equal(x, np.linspace(0, 4, 501))
    p = graspa.interpolate([0, 1, 1.5, 2, 2, 3, 3.5, 4], [0, 2, 3, 4, 8, 7, 6.5, 6])
    np.testing.assert_array_equal(y, p(x))
    assert err.splitlines() == [
        "samples: 8 of speed against depth, from 0 to 4",
        "skipped: line 1 (comment): '# a model'",
        "skipped: line 7 (label): 'mantle'",
        "jumps in the table: 2",
        "method: capped",
        "pieces: 2",
        "  0 to 2: 4 samples",
        "  2 to 4: 4 samples",
        f"Lebesgue constant Λ: {p.lebesgue_constant():.4g}",
    ]


@pytest.mark.parametrize(("side", "on_jump"), [("left", 4), ("right", 8)])
def test_points_in_the_order_given(fitted, side, on_jump):
    (x, y), _ = fitted(f"in.csv --method spline --at 2.5,2,0.25 --side {side}")
    assert x.tolist() == [2.5, 2, 0.25]
    np.testing.assert_allclose(y, [7.5, on_jump, 0.5])


@pytest.mark.parametrize("columns", ["--y 2", "--x DEPTH --y flat"])
def test_columns(fitted, columns):
    (_, y), err = fitted(f"in.csv {columns} --points 3")
    np.testing.assert_allclose(y, [1, 1, 1])
    assert "breaks in the table: 2" in err


def test_a_column_named_by_a_number(fitted):
    Path("in.csv").write_text("x,2023,2024\n0,1,5\n1,2,6\n")
    np.testing.assert_allclose(fitted("in.csv --y 2024 --points 2")[0][1], [5, 6])


@pytest.mark.parametrize("jumps", ["--jumps -0.5,0", "--jumps=-.5,0", "--jumps auto"])
def test_jumps(fitted, jumps):
    x = np.linspace(-1, 1, 120)
    save(x, np.sin(x) + (x > -0.5) + 2 * (x > 0))
    (t, y), err = fitted(f"in.csv {jumps} --method spline --at -7e-1,-0.25,0.5")
    np.testing.assert_allclose(y, np.sin(t) + np.array([0, 1, 3]), atol=1e-7)
    assert "pieces: 3" in err


def test_jumps_are_found_and_points_spaced_in_log_coordinates(fitted):
    x = np.geomspace(1e-3, 1e3, 60)
    save(x, x**-3 * np.where(x > 1, 500, 1))
    (t, y), err = fitted("in.csv --log-x --log-y --jumps auto --method pchip --points 4")
    np.testing.assert_allclose(t, [1e-3, 0.1, 10, 1e3])
    np.testing.assert_allclose(y, [1e9, 1e3, 0.5, 5e-7])
    assert "jumps found: 1\n" in err
    assert "nonlinear" in err


def test_a_listed_jump_is_not_found_again_in_log_x(fitted):
    x = np.r_[np.geomspace(0.01, 0.1, 20), np.geomspace(0.1, 7, 20)]
    save(x, np.log(x) + (np.arange(40) >= 20))
    _, err = fitted("in.csv --log-x --jumps auto")
    assert "jumps found: none" in err
    assert "pieces: 2" in err


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("--kappa 3 --alpha 0.5 --equalize", {"kappa": 3, "alpha": 0.5, "equalize": True}),
        ("--kappa inf", {"kappa": np.inf}),
        ("--degree 5", {"degree": 5}),
    ],
)
def test_options_reach_the_method(fitted, line, options):
    x = np.linspace(-1, 1, 12)
    y = np.exp(x) + (x > 0)
    save(x, y)
    (t, values), _ = fitted(f"in.csv --jumps 0 --method graspa --points 9 {line}")
    np.testing.assert_array_equal(values, graspa.interpolate(x, y, [0], "graspa", **options)(t))


def test_every_option_of_the_methods_has_a_flag_with_its_default():
    parser = argparse.ArgumentParser()
    fit.configure(parser)
    given = vars(parser.parse_args(["in.csv"]))
    assert {name: given[name] for name in OPTIONS} == vars(Options())


def test_the_cap_bounds_the_lebesgue_constant(fitted):
    x = np.linspace(0, 1, 30)
    save(x, np.sin(x))
    low, high = (
        float(re.search(r"Λ: (\S+)", fitted(f"in.csv --cap {cap}")[1])[1]) for cap in (1.5, 50)
    )
    assert low <= 1.5 < 3 < high <= 50


def test_the_notes_of_the_fit_are_printed(fitted):
    x, y = [0, 1, 2, 3], [0, 1, 5, 6]
    save(x, y)
    notes = graspa.interpolate(x, y, [1.5], cap=1).notes
    assert "constant" in notes[0]
    assert f"note: {notes[0]}" in fitted("in.csv --jumps 1.5 --cap 1")[1]


def test_an_unsound_curve_gets_a_note_whose_flags_cure_it(fitted):
    save(np.arange(16, 26), [100] * 7 + [0] * 3)
    note = fitted("in.csv")[1].splitlines()[-1]
    assert note.startswith("note: The curve") and "--method monotone" in note
    assert "jump at x = 22.5, and adding it to --jumps" in note
    for cure in "--jumps 22.5", "--method monotone":
        (_, y), err = fitted(f"in.csv {cure}")
        assert (y.min(), y.max()) == (0, 100) and "note" not in err
    save([1, 10, 100, 1000], [1, 100, 1e4, 1e6])
    assert "--log-x --log-y would cure" in fitted("in.csv")[1]
    (_, y), err = fitted("in.csv --log-x --log-y --at 61")
    assert y == pytest.approx([3721]) and "note" not in err


def test_the_note_on_an_unsound_curve_gives_dates_as_dates(capsys):
    rows = [f"2024-01-{day},{100 * (day < 23)}" for day in range(16, 26)]
    Path("in.csv").write_text("\n".join(["day,power", *rows]))
    assert run("in.csv") == 0
    err = capsys.readouterr().err
    assert "falls to -27.1 at x = 2024-01-23" in err and "jump at x = 2024-01-22" in err


def test_a_jump_just_short_of_the_last_row_cuts_that_row_off(fitted):
    save(np.arange(4) * 0.1, [0, 1, 2, 5])
    (_, y), _ = fitted("in.csv --jumps 0.3 --method spline --points 3")
    assert y == pytest.approx([0, 1.5, 5])


def test_a_warning_of_the_library_is_printed(fitted):
    save(np.linspace(0, 1, 11), np.arange(11) > 3)
    assert re.search(r"warning: .*0\.3", fitted("in.csv --jumps 0.3")[1])


def test_an_option_that_the_method_ignores_gets_a_note(fitted):
    assert "--kappa has no effect on capped" in fitted("in.csv --kappa 3")[1]
    assert "no effect" not in fitted("in.csv --kappa 3 --method graspa")[1]


@pytest.mark.parametrize(
    ("end", "typed"), [(0.3, 0.1 * 3), (float(np.float32(0.7)), 0.7), (2 / 3, 0.666666666667)]
)
def test_a_point_within_rounding_of_an_end_is_that_end(fitted, end, typed):
    save([0, 0.1, end], [1, 2, 7])
    (x, y), _ = fitted(f"in.csv --at {typed},-1e-17")
    assert x.tolist() == [end, 0]
    np.testing.assert_allclose(y, [7, 1])


def test_missing_codes(fitted):
    Path("in.csv").write_text("0,0\n1,-999.25\n2,M\n3,3\n4,-1e30\n5,5\n")
    assert "use --missing -999.25" in fitted("in.csv --missing M")[1]
    (_, y), err = fitted("in.csv --missing -999.25 --missing M --missing -1e30 --at 1,2,4")
    np.testing.assert_allclose(y, [1, 2, 4])
    assert "skipped: lines 2-3, 5 (no value" in err


def test_a_seam_can_be_left_out_and_a_cut_added(fitted):
    x = np.arange(90.0)
    save(x, x / 100 + 0.01 * (x > 20) + 4 * (x > 60))
    _, err = fitted("in.csv --jumps auto,40.5")
    assert "  at 20.5: height 0.01 on a range of 4.9 (0.2%)" in err
    assert "  at 60.5: height 4 on a range of 4.9 (82%)" in err
    assert "drop it from: --jumps 20.5,40.5,60.5\n" in err
    assert "pieces: 4" in err
    assert "  20.5 to 60.25: 40 samples" in fitted("in.csv --jumps 60.25,auto")[1]


def test_the_ready_list_gives_the_same_fit(fitted):
    x = 1.7e9 + np.arange(40) / 1024
    save(x, np.arange(40) / 50 + (np.arange(40) > 20))
    found, err = fitted("in.csv --jumps auto")
    again, _ = fitted("in.csv " + re.search(r"--jumps \S+", err)[0])
    np.testing.assert_allclose(again, found, rtol=1e-14)


def test_kinks(fitted):
    x = np.arange(100.0)
    save(x, np.abs(x - 60.25) + 9 * (x > 30))
    (_, y), err = fitted("in.csv --kinks --at 30.4,30.6,60.25")
    np.testing.assert_allclose(y, [29.85, 38.65, 9], atol=1e-6)
    assert "kinks found: 60.25\n  at 60.25: the slope changes by 2\n" in err
    assert "kinks" not in fitted("in.csv --jumps auto")[1]
    _, err = fitted("in.csv --kinks --jumps 80.5")
    assert "jumps found, not cut: 30.5" in err
    assert "  0 to 60.25: 61 samples" in err


def test_a_long_comparison_is_announced(fitted, monkeypatch):
    spoken = threading.Event()
    words = []
    monkeypatch.setattr(report, "_PATIENCE", 0)
    monkeypatch.setattr(report, "print_text", lambda _, text: (words.append(text), spoken.set()))
    monkeypatch.setattr(fit, "compare", lambda *_, **__: spoken.wait(30))
    fitted("in.csv --compare")
    assert words == ["working: comparing the methods on 8 samples\n"]


def test_the_plot_is_one_page_beside_the_csv(fitted):
    Path("in.csv").write_text(TABLE.replace("speed", "</script><b>v"))
    np.testing.assert_array_equal(fitted("in.csv --plot fit.html")[0], fitted("in.csv")[0])
    page = Path("fit.html").read_text("utf-8")
    assert "&lt;b&gt;v against depth" in page
    assert "</script><b>" not in page
    assert "Plotly" in page
    assert not re.search(r"<(script|link)[^>]* (src|href)=.http", page)


def test_instability_is_a_diagnostic(fitted):
    x = np.linspace(-1, 1, 60)
    save(x, np.abs(x))
    assert "warning: The Lebesgue constant is" in fitted("in.csv --method classical")[1]


def test_poles_are_listed(fitted):
    x = np.linspace(0, 1, 20)
    save(x, 1 / (x - 0.25))
    assert "poles: 0.25\n" in fitted("in.csv --method aaa --points 2")[1]


def test_compare_leaves_the_csv_alone(fitted):
    x = np.linspace(0, 1, 30)
    save(x, x**3 + (x > 0.5))
    plain, _ = fitted("in.csv --jumps 0.5")
    compared, err = fitted("in.csv --jumps 0.5 --compare")
    np.testing.assert_array_equal(compared, plain)
    assert "cross-validated error" in err
    assert "Use Spline" in err


def test_dates_in_and_out(capsys):
    Path("in.csv").write_text("day,=level\n2024-01-01,1\n2024-01-02,1\n2024-01-04,5\n2024-01-05,5")
    run("in.csv --method pchip --jumps 2024-01-03 --at 2024-01-02T12:00,2024-01-04")
    out, err = capsys.readouterr()
    assert out == "day,'=level\n2024-01-02T12:00:00Z,1.0\n2024-01-04,5.0\n"
    assert "2024-01-01 to 2024-01-03: 2 samples" in err


def test_standard_input_with_table_options(fitted, monkeypatch):
    content = "путь;y\n0;1,000\n1;3,000\n".encode("cp1251")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    (_, y), _ = fitted("- --x путь --encoding cp1251 --decimal , --points 3 -o -")
    np.testing.assert_allclose(y, [1, 2, 3])


def test_a_sheet(fitted):
    book = openpyxl.Workbook()
    for sheet, height in ((book.active, 1), (book.create_sheet("Second"), 7)):
        sheet.append([0, height])
        sheet.append([1, height])
    book.save("in.xlsx")
    np.testing.assert_allclose(fitted("in.xlsx --sheet second --at 0.5")[0][1], [7])


def test_a_console_that_is_not_utf8(monkeypatch):
    Path("in.csv").write_text("深さ,µ\n0,1\n1,2\n", encoding="utf-8")
    out, err = (io.TextIOWrapper(io.BytesIO(), "ascii") for _ in range(2))
    monkeypatch.setattr(sys, "stdout", out)
    monkeypatch.setattr(sys, "stderr", err)
    run("in.csv --points 2 --compare")
    assert out.buffer.getvalue().decode().startswith("深さ,µ\n")
    assert b"Lebesgue constant Lambda: 1" in err.buffer.getvalue()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("absent.csv", "Cannot read 'absent.csv'"),
        ("in.csv --y 3", "no column 3"),
        ("in.csv --x -1", "no column -1"),
        ("in.csv --jumps 1,two", "--jumps has 'two'"),
        ("in.csv --jumps 0.2,0.4", "0.2"),
        ("in.csv --at nan", "--at has 'nan'"),
        ("in.csv --at 1,5", "outside the samples; give x from 0 to 4"),
        ("in.csv --points 1", "--points is 1"),
        ("in.csv --points 9999999999", "--points is"),
        ("in.csv --log-x --jumps auto", "'depth' reaches 0; leave --log-x out"),
        ("in.csv --log-y", "'speed' reaches 0"),
        ("in.csv --kappa -1", "kappa is -1"),
        ("in.csv --method spline --degree 2", "no degree"),
        ("in.csv -o ./in.csv", "is the input file"),
        ("in.csv -o .", "is a folder"),
        ("in.csv -o absent/out.csv", "does not exist"),
        ("in.csv -o out.xlsx", "not a workbook"),
        ("in.csv --cap 0.5", "cap is 0.5"),
        ("in.csv --method classical", "with --repeats mean"),
        ("in.csv --jumps 4", "jump at 4 is not inside"),
        ("in.csv --jumps 4.000000000000001", "jump at 4 is not inside"),
        ("in.csv --at 4.000001", "outside the samples"),
        ("in.csv --plot in.csv", "--plot 'in.csv' is the input file"),
        ("in.csv --plot p.png", "name a .html file"),
        ("in.csv --plot absent/p.html", "folder of --plot"),
        ("in.csv -o p.html --plot ./p.html", "name two files"),
        ("in.csv --plot p.html --jumps 0.2,0.4", "0.2"),
    ],
)
def test_bad_input_is_one_line_and_touches_nothing(capsys, line, message):
    Path("out.csv").write_text("kept")
    with pytest.raises(ValueError, match=message) as caught:
        run(f"-o out.csv {line}")
    assert "\n" not in str(caught.value)
    assert capsys.readouterr() == ("", "")
    files = {path.name: path.read_text() for path in Path().iterdir()}
    assert files == {"in.csv": TABLE, "out.csv": "kept"}


def test_redirected_input_is_not_overwritten(monkeypatch):
    with Path("in.csv").open() as file:
        monkeypatch.setattr(sys, "stdin", file)
        with pytest.raises(ValueError, match="is the input file"):
            run("- -o in.csv")


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_output_keeps_a_link_and_a_mode(capsys):
    real = Path("real.csv")
    real.write_text("old")
    real.chmod(0o640)
    Path("link.csv").symlink_to(real)
    run("in.csv --method pchip --at 1 -o link.csv")
    assert real.read_text() == "depth,speed\n1.0,2.0\n"
    assert real.stat().st_mode & 0o777 == 0o640
    assert capsys.readouterr().out == ""


def test_a_full_disk_leaves_the_old_file(monkeypatch, capsys):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("out.csv").write_text("kept")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"Cannot write 'out\.csv': No space"):
        run("in.csv -o out.csv")
    assert Path("out.csv").read_text() == "kept"
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out.csv"]
    assert capsys.readouterr().err == ""


def test_the_librarys_sentences_have_dates_and_flags(capsys):
    Path("in.csv").write_text(
        "t,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,4\n2024-01-03,7\n2024-01-04,9\n"
    )
    assert run("in.csv --cap 1 --compare") == 0
    err = capsys.readouterr().err
    assert "constant from x = 2024-01-01 to 2024-01-03," in err
    assert "x = 2024-01-03 is given twice" in err and "with --repeats mean" in err
    with pytest.raises(ValueError, match="from 2024-01-01T06:00:00Z to 2024-01-01T07:00:00Z holds"):
        run("in.csv --jumps 2024-01-01T06:00,2024-01-01T07:00")


def test_what_least_squares_leaves_undone_is_said(fitted):
    err = fitted("in.csv --degree 4 --cap 5")[1]
    assert "--cap has no effect" in err and "too few samples for degree 4 in 2 pieces" in err
    assert "note" not in fitted("in.csv --degree 3")[1]
