"""Measured tables: repeats, missing-value codes, untidy headers, one column, transposing."""

import numpy as np
import pytest

from graspa.dashboard.user_data import upload
from graspa.data.tables import Skipped, TableError, read_samples, read_table
from tests.running import ROOT

CASES = ROOT / "tests/cases"


def read(text, x=0, y=None, *, repeats=None, missing=None, **options):
    return read_table(text.encode(), **options).samples(x, y, repeats=repeats, missing=missing)


def of(x, y, **options):
    return read("x,y\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True)), **options)


def pairs(samples):
    return samples.x.tolist(), samples.y.tolist()


def said(samples):
    return " ".join(samples.notes)


@pytest.mark.parametrize(
    ("x", "y", "kept"),
    [
        ([0, 0, 1], [1, 1, 2], [0, 2]),
        ([0, 1, 1, 1], [1, 2, 2, 2], [0, 1]),
        ([0, 1, 1, 1, 2], [0, 5, 5, 7, 7], [0, 1, 3, 4]),
        ([0, 1, 1, 1, 1, 2], [0, 5, 5, 7, 7, 8], [0, 1, 3, 5]),
        ([2, 1, 1, 1, 0], [8, 7, 7, 5, 0], [4, 3, 1, 0]),
    ],
)
def test_identical_rows_collapse_and_are_reported(x, y, kept):
    samples = of(x, y)
    assert pairs(samples) == ([x[i] for i in kept], [y[i] for i in kept])
    assert [entry.line - 2 for entry in samples.skipped] == sorted({*range(len(x))} - {*kept})
    assert "Identical rows" in said(samples)


def test_two_identical_inner_rows_stay_a_kink():
    samples = of([0, 1, 1, 2], [0, 1, 1, 0])
    assert (samples.breaks.tolist(), samples.notes) == ([1], ())


@pytest.mark.parametrize(
    ("x", "y"), [([0, 1, 1, 1, 2], [0, 5, 7, 5, 0]), ([1, 2, 3, 1, 2, 3], [1, 2, 3, 2, 3, 4])]
)
def test_a_refusal_of_repeats_names_the_mean(x, y):
    with pytest.raises(TableError, match='set repeats="mean"'):
        of(x, y)


def test_repeats_are_averaged_in_any_order_and_copies_count():
    samples = of([3, 1, 2, 1, 3, 1], [6, 1, 5, 1, 8, 4], repeats="mean")
    assert pairs(samples) == ([1, 2, 3], [2, 5, 7])
    assert samples.notes == ("Repeats were averaged: 6 rows gave 3 samples.",)
    with pytest.raises(ValueError, match="repeats is 'median'"):
        of([1, 2], [1, 2], repeats="median")


@pytest.mark.parametrize(
    ("x", "y", "noted"),
    [
        ([0, 1, 1, 2, 2, 3], [0, 1.2, 0.8, 2.2, 1.8, 3], True),
        ([0, 0, 1, 2, 3], [0, 0.1, 1, 2, 3], True),
        ([0, 1, 1, 2, 2, 3], [5, 5, 6, 6, 8, 8], False),
        ([0, 1, 1, 2], [0, 1, 5, 6], False),
        ([0, 1, 2, 2, 3, 4, 4, 5, 6], range(9), False),
    ],
    ids=["most x", "an end", "layers", "one jump", "two jumps"],
)
def test_what_looks_like_repeats(x, y, noted):
    assert ('repeats="mean"' in said(of(x, y))) == noted


def test_a_jump_written_as_two_close_x():
    x = np.r_[np.geomspace(1, 87.9, 30), 88.0, 88.001, np.geomspace(100, 1e3, 20)]
    x = np.delete(x, 29)
    y = x**-2.5 * np.where(x > 88, 4, 1)
    assert "x = 88 and 88.001 look like a jump" in said(of(x, y))
    assert "jumps=[88.0005]" in said(of(x, y))
    assert of(x, x**-2.5).notes == ()


def test_noise_on_random_nodes_is_seldom_taken_for_a_jump():
    rng = np.random.default_rng(0)
    tables = [(np.sort(rng.random(200)), rng.normal(size=200)) for _ in range(40)]
    assert sum("like a jump" in said(of(x, y)) for x, y in tables) <= 1


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("NULL.   -999.2500 : NULL VALUE", "-999.25"),
        ("NODATA_value -9999", "-9999.0"),
        ("# _FillValue = 9.96921e+36", "9.96921E36"),
        ("# missing_value: 0", "0"),
        ("Missing value code,-1", "-1"),
        ("# Missing months are denoted by -99.99.", "-99.99"),
        ("# Missing data: 999.9", "999.9"),
        ("% -999 = no data", "-999"),
        ("# BAD FLAG : -1.E+34", "-1e34"),
    ],
)
def test_a_declared_code_is_honoured_and_reported(line, code):
    samples = read(f"{line}\nx,y\n0,4\n1,{code}\n2,6\n3,7\n")
    assert pairs(samples) == ([0, 2, 3], [4, 6, 7])
    assert samples.skipped[-1] == Skipped(4, "no value for y", f"1,{code}")
    assert "declared on line 1 to mean a missing value; 1 row was skipped" in said(samples)


@pytest.mark.parametrize("line", ["NODATA_value -9999", "# missing -9999"])
def test_a_declaration_is_no_header(line):
    samples = read(f"{line}\n0 4\n1 -9999\n2 6\n")
    assert (samples.x_name, samples.y.tolist()) == ("column 1", [4, 6])


@pytest.mark.parametrize(
    "line",
    [
        "# Missing values: 5",
        "# missing: 5",
        "# 5 missing",
        "# null hypothesis is 5",
        "# dismissing 5",
    ],
)
def test_a_count_is_no_code(line):
    samples = read(f"{line}\nx,y\n0,4\n1,5\n2,6\n")
    assert (samples.y.tolist(), samples.notes) == ([4, 5, 6], ())


@pytest.mark.parametrize("code", [-9999, -999.25, 999.9, -32768, 1e30])
def test_an_undeclared_code_is_data_with_a_note(code):
    y = [4, 5, code, 60, code]
    assert of(range(5), y).y.tolist() == y
    assert f"set missing={code:.15g}" in said(of(range(5), y))
    for given in (code, str(code), [code, "M"]):
        samples = of(range(5), y, missing=given)
        assert pairs(samples) == ([0, 1, 3], [4, 5, 60])
        assert "2 rows were skipped" in said(samples)


@pytest.mark.parametrize("y", [[990, 995, 999], [-120, -99, 3], [1e21, 1e23, 1e25], [1, 2, 5000]])
def test_ordinary_values_are_not_suspected(y):
    assert of(range(3), y).notes == ()


def test_a_code_in_x_counts_unless_it_is_in_line():
    assert of([0, 500, -999, 1000], [1, 2, 3, 4], missing=-999).x.tolist() == [0, 500, 1000]
    assert of([0, 1, 2, 3], [1, 0, 3, 4], missing=0).x.tolist() == [0, 2, 3]


def test_a_word_as_the_code():
    with pytest.raises(TableError, match="set missing='M'"):
        of(range(4), [1, "M", 3, 4])
    assert of(range(4), ["M", 2, "M", 4], missing="M").x.tolist() == [1, 3]
    assert "no sample has it" in said(of(range(2), [1, 2], missing=-9))
    with pytest.raises(TableError, match="missing is 'True'"):
        of(range(2), [1, 2], missing=True)


LOG = """~VERSION INFORMATION
 VERS.   2.0 : standard
~WELL INFORMATION
 STRT.M  1.0 :START
 NULL.   -999.25 :NULL
~CURVE INFORMATION
 DEPT.M : depth
~Other
 Tools stuck
"""
UNNAMED = ("column 1", "column 2")


@pytest.mark.parametrize(
    ("top", "names"),
    [
        (LOG + "~A  DEPT  GR", ("DEPT", "GR")),
        (LOG + "~ASCII DEPT GR", ("DEPT", "GR")),
        (LOG + "# DEPT GR\n~A", ("DEPT", "GR")),
        (LOG + "~A", UNNAMED),
        (LOG + "~ASCII Log Data", UNNAMED),
        (LOG + "~ASCII -----", UNNAMED),
        ("#L time counts", ("time", "counts")),
        ("* s beta", ("s", "beta")),
        ("Columns: time counts", ("time", "counts")),
        ("time signal\ns 1", ("time", "signal")),
        ("time signal\nnote: raw", ("time", "signal")),
        ("COMMENTS: |\n    Room temperature\nDATA:", UNNAMED),
        ("Room temperature\ntype: table\ndata: |", UNNAMED),
        ("Measured in air, at room temperature.", UNNAMED),
    ],
)
def test_names_above_two_columns(top, names):
    table = read_table(f"{top}\n1 5\n2 6\n3 8\n".encode())
    assert (table.names, pairs(table.samples())) == (names, ([1, 2, 3], [5, 6, 8]))


@pytest.mark.parametrize("line", ["Measured by Smith", "# Speed of sound", "DEPT.M : depth"])
def test_prose_names_nothing(line):
    assert read_table(f"{line}\n1 5 7\n2 6 9\n".encode()).names[:2] == UNNAMED


@pytest.mark.parametrize("line", ["bx by bz", "t in out", "depth from to"])
def test_small_words_can_be_names(line):
    assert read_table(f"{line}\n1 5 7\n2 6 9\n".encode()).names == tuple(line.split())


@pytest.mark.parametrize(
    "units", ["Sequence,Volt,-1e-06,2e-09", "s,V,1", "Second,Volt,,5e-3", "(s),(V),10"]
)
@pytest.mark.parametrize("more", ["", ",,"])
def test_a_units_row_with_stray_numbers(units, more):
    samples = read(
        f"X,CH1,Start,Step\n{units}\n0,0.1{more}\n1,0.2{more}\n2,0.4{more}\n", "X", "CH1"
    )
    assert pairs(samples) == ([0, 1, 2], [0.1, 0.2, 0.4])
    assert samples.skipped == (Skipped(2, "units", units),)


@pytest.mark.parametrize("first", ["north,:,:", "north,NA,NA", "north-east,1,n/a", "north,:,4"])
def test_a_first_row_with_missing_values_is_no_header(first):
    samples = read(f"site,t,rate\n{first}\nsouth,2,5\nwest,3,6\n", "t", "rate")
    assert (pairs(samples), samples.skipped[0].line) == (([2, 3], [5, 6]), 2)


def test_nor_is_one_with_labels_and_an_empty_value():
    samples = read("month,kind,rate\nJan,a,\nFeb,a,1\nMar,a,2\n", "row", "rate")
    assert pairs(samples) == ([1, 2], [1, 2])


@pytest.mark.parametrize("dates", [("1970M01", "1970M04"), ("1970-Q1", "1970Q2")])
def test_months_and_quarters(dates):
    samples = of(dates, [1, 2])
    assert (samples.dates, samples.x.tolist()) == (True, [0, 90 * 86400])


@pytest.mark.parametrize(
    ("times", "seconds"),
    [
        (("0:00:01", "0:01:00.5", "26:00:00"), [1, 60.5, 93600]),
        (("9:30", "11:59:59 AM", "1:00 PM"), [34200, 43199, 46800]),
        (("-0:00:02", "00:01.5", "75:00.25"), [-2, 1.5, 4500.25]),
        (("23:59:00", "23:59:30", "00:00:10"), [86340, 86370, 86410]),
    ],
)
def test_times_are_seconds(times, seconds):
    samples = of(times, [1, 2, 3])
    assert (pairs(samples), samples.dates) == ((seconds, [1, 2, 3]), False)
    assert "counted in seconds" in said(samples)


@pytest.mark.parametrize("names", [("10:00", "11:00"), ("2001M01", "2001M02")])
@pytest.mark.parametrize("label", ["north", "7"])
def test_times_and_months_can_name_columns(names, label):
    text = "Survey,first,second\nsite,{},{}\n".format(*names) + f"{label},1,5\n{label},2,6\n"
    assert pairs(read(text, *names)) == ([1, 2], [5, 6])


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ("compat-title-becomes-sample.csv", ("Time in seconds", "height in metres.")),
        ("compat-title-quarter-header.csv", ("depth", "2024Q1")),
        ("compat-title-prose-header.dat", UNNAMED),
        ("compat-quarter-names.csv", ("2024Q1", "2024Q2")),
    ],
)
def test_numeric_titles_above_headers_of_prose_or_quarters(name, names):
    for y in (1, names[1], "column 2"):
        samples = read_samples(CASES / name, 0, y)
        assert pairs(samples) == ([1, 2, 3], [10, 20, 35])
        assert (samples.x_name, samples.y_name) == names


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("title", ["", "Survey\n", "2024,1\n", "3,2,1,0\n\n", "2024-03-01,10:30\n"])
@pytest.mark.parametrize("header", ["x,y", "2024M01,2024M02", "10:00,11:00", "depth,2024Q1\ns,m"])
def test_titles_and_headers_in_any_combination(title, header, delimiter):
    samples = read(f"{title}{header}\n1,10\n2,20\n3,35\n".replace(",", delimiter))
    assert pairs(samples) == ([1, 2, 3], [10, 20, 35])
    assert f"{samples.x_name},{samples.y_name}" == header.split()[0]


@pytest.mark.parametrize("title", ["2024Q1 report", "2024M02 survey", "10:30 run"])
def test_a_dated_title_above_a_header_with_a_year(title):
    samples = read(f"{title}\ndepth 2020\n1 85\n2 79\n")
    assert (pairs(samples), samples.y_name) == (([1, 2], [85, 79]), "2020")


@pytest.mark.parametrize("top", ["", "3 2\n\n", "Survey of 2024\nz u v\n", "# "])
def test_a_word_of_prose_chooses_its_column(top):
    samples = read(f"{top}depth in metres\n1 10 5\n2 20 6\n", "depth", "Metres")
    assert pairs(samples) == ([1, 2], [5, 6])


def test_a_word_of_prose_above_units_chooses_its_column():
    for y in ("sound", "(kg)"):
        assert pairs(read("speed of sound\n(s) (m) (kg)\n1 10 5\n2 20 6\n", 0, y)) == (
            [1, 2],
            [5, 6],
        )


@pytest.mark.parametrize("title", ["", "2024Q1\n\n"])
@pytest.mark.parametrize("cells", [("2024-03-01", "2024-03-02"), ("9:10", "9:11"), ("ab", "cd")])
def test_a_quarter_can_name_a_column_of_days_times_or_words(title, cells):
    text = title + "2024Q1,2024Q2,2024Q3\n{},1,5\n{},2,6\n".format(*cells)
    assert pairs(read(text, "2024Q2", "2024Q3")) == ([1, 2], [5, 6])


def test_one_column_of_durations_that_pass_a_day():
    samples = read("23:00\n1900-01-01T01:00\n1900-01-01T02:00\n1900-01-01T03:00\n", "row")
    assert (len(samples.y), samples.skipped) == (4, ())


def test_an_empty_column_below_a_time_stamp_is_counted():
    assert pairs(read("2024-03-01,10:30\n1,,5\n2,,6\n", 0, 2)) == ([1, 2], [5, 6])


def test_a_word_of_a_title_above_the_header_chooses_no_column():
    with pytest.raises(TableError, match="no column 'salinity'"):
        read("Salinity and temperature\nz S T\n1 10 5\n2 20 6\n", 2, "salinity")


@pytest.mark.parametrize(
    ("top", "name"),
    [
        ("2024-03-01;10:30\n#x;y\ns;m", "y"),
        ("# x;y\ns;m", "y"),
        ("# first run; at noon\ns;m", "m"),
        ("# x;y\n\ns;m", "m"),
    ],
)
def test_a_comment_names_the_units_below_it(top, name):
    for y in (name, "m"):
        samples = read(f"{top}\n1;8\n2;5\n3;4\n4;3\n", 0, y)
        assert (pairs(samples), samples.y_name) == (([1, 2, 3, 4], [8, 5, 4, 3]), name)


@pytest.mark.parametrize(
    "header", ["depth,2024Q1,2024Q2", "2024M01,2024M02,2024M03", "t,9:00,9:30"]
)
def test_an_empty_column_that_is_named_like_a_date(header):
    x, empty, y = header.split(",")
    assert pairs(read(f"{header}\n1,,5\n2,,6\n", x, y)) == ([1, 2], [5, 6])
    assert pairs(read(f"{header}\n1,5,\n2,6,\n")) == ([1, 2], [5, 6])
    for text in (f"{header}\n1,,5\n2,,6\n", f"{x},{empty}\n1,\n2,\n"):
        with pytest.raises(TableError, match=f"No row has values for both '{x}' and '{empty}'"):
            read(text)


def test_a_title_that_could_be_a_sample_is_noted():
    assert "if it is a title, remove it" in said(read("0,1\nx,y\n1,10\n2,20\n"))


@pytest.mark.parametrize(
    ("name", "x", "y"),
    [
        ("read-value-label-preamble.dat", [-10, 0, 10, 20], [-0.6, 0.2, 1.1, 0.9]),
        ("read-digit-led-title.txt", [0.02, 0.1, 0.8, 1], [80, 120, 110, 0]),
    ],
)
def test_a_preamble_that_opens_with_digits(name, x, y):
    samples = read_samples(CASES / name)
    assert (pairs(samples), (samples.x_name, samples.y_name)) == ((x, y), UNNAMED)


@pytest.mark.parametrize("top", ["3 tables\n0.75 Re", "2.5,chord length", "12 Volt supply"])
def test_values_with_labels_are_a_preamble(top):
    samples = read(top + "\n1 5 7\n2 6 9\n".replace(" ", "," if "," in top else " "))
    assert (pairs(samples), samples.y_name) == (([1, 2], [5, 6]), "column 2")
    assert "a value with its label" in said(samples)


@pytest.mark.parametrize(
    "top", ["0 abc", "x y\n-1 abc\n0 def", "2024Q1 2024Q2\nabc 4", "x y\n0 2024-05-01", "0.5x 4 ok"]
)
def test_a_damaged_first_row_is_no_preamble(top):
    with pytest.raises(TableError, match=r"Line [12]: "):
        read(top + "\n1 5\n2 6\n3 8\n")


@pytest.mark.parametrize("word", ["M", "-inf", "n/a"])
@pytest.mark.parametrize(("top", "name"), [("", "column 1"), ("level\n", "level")])
def test_a_missing_value_in_the_first_row_of_one_column_is_no_header(top, name, word):
    samples = read(f"{top}{word}\n2\n4\n", "row", missing="M")
    assert (pairs(samples), samples.y_name) == (([1, 2], [2, 4]), name)
    assert ("1 row was skipped" in said(samples)) == (word == "M")


def test_a_declaration_far_along_its_line():
    samples = read(f"# missing: 1, {'and so on ' * 40}missing_value = -1\n0,4\n1,-1\n2,6\n")
    assert pairs(samples) == ([0, 2], [4, 6])


def test_a_time_that_is_none():
    with pytest.raises(TableError, match="Line 4: '0:61' is not a time"):
        of(["0:59", "1:00", "0:61"], [1, 2, 3])


def test_rows_are_numbered_from_zero_and_a_gap_keeps_its_number():
    samples = read("# a logger\nlevel\nNaN\n5\n-9999\nn/a\n6\n", "row", missing=-9999)
    assert (pairs(samples), samples.x_name, samples.y_name) == (([1, 4], [5, 6]), "row", "level")
    assert read("level,\n5,\n6,\n", "row").y_name == "level"
    assert "have no number" in said(read("5\n\n6\n", "row"))
    assert pairs(read("a,b\n7,1\n9,2\n", "row", "a")) == ([0, 1], [7, 9])
    assert pairs(read("row,b\n7,1\n9,2\n", "row")) == ([7, 9], [1, 2])
    assert pairs(read("row,b\n7,1\n9,2\n", None)) == ([0, 1], [1, 2])


@pytest.mark.parametrize("top", ["", "level\n"])
def test_one_column_of_decimal_commas_is_not_two(top):
    with pytest.raises(TableError, match="'1,5' can be one number or two; set decimal"):
        read(top + "1,5\n2\n2,25\n", "row")
    assert read(top + "1,5\n2\n2,25\n", "row", decimal=",").y.tolist() == [1.5, 2, 2.25]


WIDE = "Source,a bank\n\nname,code,2000,2001,2002,\nworld,POP,5,:,3,\nmoon,POP,1,2,4,\n# end\n"


def test_a_table_along_rows():
    with pytest.raises(TableError, match=r"0 .*\(name\).*set transpose=True"):
        read(WIDE)
    samples = read(WIDE, "name", "world", transpose=True)
    assert pairs(samples) == ([2000, 2002], [5, 3])
    assert Skipped(4, "no value for world", "2001, :, 2", "column") in samples.skipped
    assert [entry.line for entry in samples.skipped if entry.unit == "line"] == [1, 2, 6]
    with pytest.raises(TableError, match="Column 4: '2x' in 'moon'"):
        read(WIDE.replace(",2,", ",2x,"), 0, "moon", transpose=True)


def test_transposing_gives_the_samples_of_the_upright_table():
    table = np.random.default_rng(2).normal(size=(3, 6000)).cumsum(axis=1)
    table[0] = np.arange(6000)
    text = "\n".join(" ".join(map(repr, row)) for row in table.tolist())
    with pytest.raises(TableError, match="set transpose=True"):
        read(text)
    assert pairs(read(text, 0, 2, transpose=True)) == (table[0].tolist(), table[2].tolist())


def test_short_rows():
    assert "set transpose=True" in said(read("1 2 3 4 5\n2 4 6 8 9\n"))
    assert pairs(read("5,7,6\n", "row", transpose=True)) == ([0, 1, 2], [5, 7, 6])
    with pytest.raises(TableError, match="Line 1 has 3 cells and line 2 has 4"):
        read("1 2 3\nworld 4 5 6\n", transpose=True)
    with pytest.raises(TableError, match="too many to transpose"):
        read("1,2\n" * 90 + "1," * 90, transpose=True, max_rows=100)


@pytest.mark.parametrize(
    ("name", "keyword", "options", "label", "query", "count"),
    [
        ("one-column.txt", 'x="row"', {"x": "row"}, "row number", {"x": "row"}, 6),
        ("wide.csv", "transpose=True", {"transpose": True}, "Transpose", {"transpose": "1"}, 4),
    ],
)
def test_each_surface_names_a_cure_that_works(name, keyword, options, label, query, count):
    with pytest.raises(TableError, match=keyword):
        read_samples(CASES / name)
    assert read_samples(CASES / name, **options).x.size == count
    refused = upload.preview((CASES / name).read_bytes(), {"x": "0"})
    assert f"“{label}”" in refused["error"]
    assert refused["names"] and refused["rows"]
    assert upload.preview((CASES / name).read_bytes(), query)["count"] == count


def test_the_page_averages_and_skips_a_code():
    content = (CASES / "replicates.csv").read_bytes()
    assert "turn on “Average repeats”" in upload.preview(content, {})["error"]
    assert upload.preview(content, {"repeats": "mean"})["data"]["y"] == pytest.approx([1, 2, 3])
    content = b"0,1\n1,-9999\n2,3\n"
    assert "enter -9999 as the “Missing-value code”" in upload.preview(content, {})["notes"][0]
    assert upload.preview(content, {"missing": "-9999"})["data"]["x"] == (0, 2)


@pytest.mark.parametrize(
    ("declaration", "cell"),
    [
        ("_FillValue = 9.96921e+36f", "9.96921e+36"),
        ("v:missing_value = -32767s ;", "-32767"),
        ("NULL.  0 : NULL VALUE", "0.000"),
        ("_FillValue = 1e20", "1.0000000200408773e+20"),
        ("missing_value = -999.9", "-999.900024"),
    ],
)
def test_a_declared_code_may_have_a_type_or_be_in_single_precision(declaration, cell):
    samples = read(f"# {declaration}\nt,v\n0,9\n1,{cell}\n2,3\n")
    assert pairs(samples) == ([0, 2], [9, 3]) and "1 row was skipped" in said(samples)


@pytest.mark.parametrize("line", ["missing_value = 9.5km", "missing_value = 9e2x", "null: 9"])
def test_part_of_a_number_or_a_count_declares_nothing(line):
    samples = read(f"# {line}\nt,v\n0,9\n1,9.5\n2,900\n")
    assert pairs(samples) == ([0, 1, 2], [9, 9.5, 900]) and "declared" not in said(samples)


def test_a_code_that_single_precision_holds_is_matched_exactly():
    assert of([0, 1, 2, 3], [0, 1e-60, -1.00000001, -1], missing=[0, -1]).x.tolist() == [1, 2]


@pytest.mark.parametrize("cell", ["-999.900024", "9.969209968386869e+36", "1.7976931348623157e308"])
def test_the_code_that_a_note_offers_skips_the_row(cell):
    x, y = [0, 1, 2], [1, cell, 3]
    offered = said(of(x, y)).partition("missing=")[2].removesuffix(".")
    assert pairs(of(x, y, missing=offered)) == ([0, 2], [1, 3])


def test_codes_may_be_a_comma_list_unless_that_is_one_number():
    x, y = range(5), [1, -9999, "M", -99.9, 5]
    assert of(x, y, missing="-9999, M").x.tolist() == [0, 3, 4]
    assert of(x, y, missing=["-99,9", "M"]).x.tolist() == [0, 1, 4]


@pytest.mark.parametrize(
    ("text", "rows"), [('v\n""\n2\n""\n4\n', [1, 3]), ("v\n2\nM\nM\n4\n", [0, 3])]
)
def test_a_missing_value_in_one_column_keeps_its_row_number(text, rows):
    assert pairs(read(text, "row", missing="M")) == (rows, [2, 4])


def test_one_column_of_values_may_have_remarks_beside_it():
    assert pairs(read("level,remark\n5,checked\n6,\n8,wet\n", "row")) == ([0, 1, 2], [5, 6, 8])


def test_a_table_with_every_row_twice_gets_the_note_on_repeats():
    x = [0, 0, 1, 1, 2, 2, 3, 3]
    assert 'repeats="mean"' in said(of(x, np.square(x)))
    assert not of([0, 1, 1, 2], [0, 1, 1, 0]).notes


def test_the_example_of_a_time_is_true_past_midnight():
    assert "'1:00' is 90000" in said(of(["23:00", "0:00", "1:00"], [1, 2, 3]))


def test_small_words_between_bars_are_names():
    assert read_table(b"t | in | at | on\n0 | 1 | 2 | 3\n1 | 2 | 3 | 4\n").names == (
        "t",
        "in",
        "at",
        "on",
    )
