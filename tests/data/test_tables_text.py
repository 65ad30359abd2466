"""Text tables as people save them give the clean file's samples, or one clear line."""

import subprocess
import sys

import numpy as np
import pytest

import graspa.data.tables as tables
from graspa.data.tables import Skipped, TableError, read_samples, read_table

X = [0.5, 1.5, 1.5, 2.75, 1200.5]
Y = [1.25, 2.5, 3.125, -4.5, 1234.75]
ROWS = "0.5,1.25\n1.5,2.5\n1.5,3.125\n2.75,-4.5\n1200.5,1234.75\n"
CLEAN = "depth,speed\n" + ROWS
SPACED = CLEAN.replace(",", "  ")
TABS = CLEAN.replace(",", "\t")
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def read(content, x=0, y=1, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_table(content, **options).samples(x, y)


def refusal(content, *columns, **options):
    with pytest.raises(TableError) as caught:
        read(content, *columns, **options)
    assert "\n" not in str(caught.value)
    return str(caught.value)


def each_line(text, form):
    return "".join(form.format(line) + "\n" for line in text.splitlines())


def after_line(text, number, extra):
    lines = text.splitlines()
    return "\n".join([*lines[:number], extra, *lines[number:]]) + "\n"


FORMS = {
    "clean": CLEAN,
    "tabs": TABS,
    "spaces": SPACED,
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "decimal commas in quotes": each_line(GERMAN.replace(";", '","'), '"{}"'),
    "quoted": each_line(CLEAN.replace(",", '", "'), '"{}"'),
    "space after comma": CLEAN.replace(",", ", "),
    "tab after comma": CLEAN.replace(",", ",\t"),
    "tabs round commas": CLEAN.replace(",", "\t,\t"),
    "spaces round semicolons": GERMAN.replace(";", " ; "),
    "aligned with tabs": TABS.replace("1.5\t", "1.5\t\t"),
    "tabs and spaces": TABS.replace("2.75\t", "2.75   "),
    "indented": each_line(SPACED, "   {} "),
    "Markdown": "```\n" + after_line(each_line(CLEAN.replace(",", "|"), "|{}|"), 1, "|--|--|"),
    "sep line": "sep=;\n" + GERMAN,
    "trailing delimiter": each_line(CLEAN, "{},"),
    "offset": ",,\n" + each_line(CLEAN, ",{}"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n"),
    "no last line end": CLEAN.strip(),
    "DOS end of file": CLEAN + "\x1a",
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 BE unmarked": CLEAN.encode("utf-16-be"),
    "UTF-16 LE unmarked": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": ("# 20 °C\n" + CLEAN).encode("cp1252"),
    "Unicode minus": CLEAN.replace("-", "−"),
    "full-width digits": CLEAN.replace("2.75", "２．７５"),
    "no-break spaces": CLEAN.replace(",", "\xa0"),
    "thousands commas": CLEAN.replace("1200.5,1234.75", '"1,200.5","1,234.75"'),
    "thousands points": GERMAN.replace("1200", "1.200").replace("1234", "1.234"),
    "thousands spaces": GERMAN.replace("1200", "1 200").replace("1234", "1\u202f234"),
    "thousands no-break spaces": SPACED.replace("1200", "1\xa0200"),
    "thousands apostrophes": CLEAN.replace("1200", "1'200"),
    "Fortran": SPACED.replace("0.5 ", "5.0D-01 ", 1).replace("1234.75", ".123475+004"),
    "powers of ten": CLEAN.replace("1234.75", "1.23475×10^3"),
    "comments": "% one\n// two\n! three\n" + after_line(CLEAN, 3, "# 1,2"),
    "inline comments": CLEAN.replace("2.5\n", "2.5 # edge, 3, 4\n").replace("4.5", "4.5 ! dip"),
    "inline comments with spaces": SPACED.replace("2.5\n", "2.5  % see 3 and 4\n"),
    "header in a comment": "# Lead\n#\n# depth, speed\n# km, km/s\n" + ROWS + "# end\n",
    "header after columns:": "# Columns: depth speed\n" + ROWS.replace(",", " "),
    "title": "Survey, north side\n\n" + CLEAN,
    "year as a title": "2024\n" + CLEAN,
    "numbers as a title": "2024 06\n" + SPACED,
    "title with numbers": "Run 3 of 12\n" + TABS,
    "export details": "Date,2024-03-01\nPoints,5\n\n" + CLEAN,
    "numbers under a date": "Date,2024-03-01\n12,3.5\n" + CLEAN,
    "numbers under a dated title": "2024Q1 report\n2024 06\n" + SPACED,
    "units": after_line(CLEAN, 1, "km,km/s"),
    "units in brackets": after_line(SPACED, 1, "[10^3m] [1/s]"),
    "rule": after_line(SPACED, 1, "----- -----"),
    "labels": after_line(after_line(SPACED, 3, "outer core"), 1, "crust"),
    "numbered label": after_line(SPACED, 3, "Layer 2"),
    "label that starts with a number": after_line(SPACED, 3, "410 km discontinuity"),
    "label with commas": after_line(CLEAN, 3, "410 km discontinuity,"),
    "repeated header": after_line(CLEAN, 3, "depth,speed"),
    "empty rows": after_line(after_line(CLEAN, 3, ",,"), 2, " \t") + "\n\n",
    "total": CLEAN + "Total,1237.125\n",
    "footer": CLEAN + "\nExported,2024-03-01\nSource: survey 7\n",
    "remarks": CLEAN.replace("3.125", "3.125,K edge"),
    "remarks with spaces": SPACED.replace("3.125", "3.125 K edge"),
    "edge names": SPACED.replace("1.5  3.125", "L3  1.5  3.125"),
    "line break in a cell": each_line(CLEAN, "{},a").replace("2.5,a", '2.5,"one\n7,8 two"'),
    "stray quote": each_line(CLEAN, "{},a").replace("2.5,a", '2.5,"open'),
    "descending": "depth,speed\n" + "\n".join(reversed(ROWS.split())),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_samples(form):
    samples = read(FORMS[form])
    assert (samples.x.tolist(), samples.y.tolist()) == (X, Y)
    assert (samples.jumps.tolist(), samples.breaks.tolist()) == ([1.5], [])
    assert (samples.x_name, samples.y_name, samples.dates) == ("depth", "speed", False)


@pytest.mark.parametrize("form", [name for name, text in FORMS.items() if isinstance(text, str)])
def test_every_line_is_a_sample_the_header_or_reported(form):
    text = FORMS[form].rstrip("\x1a")
    lines = [entry.line for entry in read(text).skipped]
    assert lines == sorted(set(lines))
    assert len(X) + 1 + len(lines) == len(text.splitlines())


@pytest.mark.parametrize("stamp", ["Saved,10:30", "2024-03,10:30", "Date,2024-03-01"])
def test_a_time_stamp_is_no_header_above_names_that_are_years(stamp):
    samples = read(f"{stamp}\ndepth,2023\n{ROWS}", y="2023")
    assert (samples.x_name, samples.x.tolist(), samples.y.tolist()) == ("depth", X, Y)


def test_a_clean_file_has_nothing_to_report():
    samples = read(CLEAN)
    assert samples.notes == samples.skipped == ()
    assert samples.x.dtype == samples.y.dtype == np.float64


def test_an_attenuation_table_with_its_header_in_comments(tmp_path):
    path = tmp_path / "attenuation.csv"
    path.write_text(
        "# Source: a lab\n# see http://example.org/a, b\n#\n# energy, mu/rho, mu_en/rho\n"
        "# MeV, cm2/g, cm2/g\n1.0e-03,5.0e+03,4.0e+03\n2.5e-03,8.0e+02,7.0e+02\n"
        "2.5e-03,1.4e+03,1.3e+03\n2.0e+01,6.0e-02,3.0e-02\n# end of file"
    )
    samples = read_samples(path, "energy", "mu_en/rho")
    assert samples.y.tolist() == [4000, 700, 1300, 0.03]
    assert samples.jumps.tolist() == [0.0025]
    assert samples.skipped[3] == Skipped(5, "units", "# MeV, cm2/g, cm2/g")
    assert [entry.line for entry in samples.skipped] == [1, 2, 3, 5, 10]
    assert "line 4" in samples.notes[0]


def test_an_earth_model_has_jumps_in_one_column_and_breaks_in_another():
    model = "   0.0  5.8  600.0\n  15.0  5.8  600.0\nmantle\n  15.0  8.1  600.0\n  40.0  8.0  80.0"
    table = read_table(model.encode())
    assert table.names == ("column 1", "column 2", "column 3")
    speed, quality = table.samples(), table.samples(0, 2)
    assert (speed.jumps.tolist(), speed.breaks.tolist()) == ([15], [])
    assert (quality.jumps.tolist(), quality.breaks.tolist()) == ([], [15])
    assert speed.skipped == (Skipped(3, "label", "mantle"),)


@pytest.mark.parametrize("missing", ["", "NaN", "n/a", "#N/A", "#DIV/0!", "-", "-inf", "1.#INF"])
def test_missing_values_are_reported(missing):
    samples = read(CLEAN.replace("-4.5", missing).replace("0.5,1.25", f"{missing},1.25"))
    assert samples.x.tolist() == [1.5, 1.5, 1200.5]
    assert [(entry.line, entry.reason) for entry in samples.skipped] == [
        (2, "no value for depth"),
        (5, "no value for speed"),
    ]


@pytest.mark.parametrize("text", [CLEAN, SPACED, GERMAN, TABS], ids=["csv", "space", "de", "tab"])
@pytest.mark.parametrize("typo", ["2.7S", "O.5", "2..75", "abc", "2#75", "<3", "(3)", "3-"])
@pytest.mark.parametrize("line", [2, 5, 6])
@pytest.mark.parametrize("column", [0, 1])
def test_a_typo_is_never_taken_for_a_label(text, typo, line, column):
    lines = text.splitlines()
    cell = str((X, Y)[column][line - 2]).replace(".", "," if text is GERMAN else ".")
    lines[line - 1] = lines[line - 1].replace(cell, typo)
    assert refusal("\n".join(lines)).startswith(f"Line {line}: {typo!r} in ")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1.2x,3\n2,4\n3,5\n", "Line 1: '1.2x'"),
        (CLEAN.replace("2.75,", "2.75 "), "Line 5: '2.75 -4.5'"),
        (CLEAN.replace("0.5,1.25", "0.5;1.25"), "Line 2: '0.5;1.25'"),
        (CLEAN.replace("1200.5", "1,200.5"), "Line 6: '1,200.5,1234.75' has 3 cells"),
        (SPACED.replace("1200.5", "1 200.5"), "has 3 cells where 2"),
        (SPACED.replace("2.75", "about 2.75"), "Line 5: 'about 2.75  -4.5'"),
        ("x,y\n1,5,2,25\n2,5,3,75\n", "has 4 cells where 2"),
        ("0 1 2\n1 3\n2 4 5\n3 5 6\n", "Line 2: '1 3' has 2 cells where 3"),
        ("x;y\n1;1,234\n2;2,345\n", "Line 2: '1,234' can be 1.234 or 1234; set decimal to ','"),
        ("x;y\n1;1,5\n2;2.5\n3;3,5\n", "Line 3: '2.5' in 'y' does not use the decimal mark ','"),
        ("1,2\n2,1e999\n", "too large"),
        ("x,y\n1,5%\n2,6%\n", "Line 2: '5%'"),
        ("x,y\n1,2\n2,3\n2,4\n2,5\n", "Lines 3, 4 and 5 all have x = '2'"),
        ("3,1\n2,5\n1,1\n4,1\n2,6\n", "Lines 2 and 5 give two values at x = '2'"),
        ("x,y\n1,2\n", "Only one row"),
        ("x,y\n1,\n2,\n", "No row has values"),
        ("1\n2\n3\n", "one column"),
        ("x,y\n", "no numbers"),
        ("# x,y\n", "only comments"),
        ("", "empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (b"%PDF-1.7\n1 0 obj\n2 0 obj\n", "PDF"),
        (b"\x1f\x8b\x08", "gzip"),
        (np.arange(50.0).tobytes(), "binary"),
        ("[[1, 2],\n[3, 4]]", "JSON"),
        ("<html>\n1 2\n3 4", "HTML"),
        (CLEAN.encode("utf-16")[:-1], "not valid 'utf-16'"),
    ],
)
def test_refusals_name_the_cause(content, expected):
    assert expected in refusal(content)


def test_the_decimal_mark():
    text = "x;y\n1;1,234\n2;2,345\n"
    assert read(text, decimal=",").y.tolist() == [1.234, 2.345]
    assert read(text, decimal=".").y.tolist() == [1234, 2345]
    assert read(text + "3;0,125\n").y.tolist() == [1.234, 2.345, 0.125]
    assert read("1,000E+00;1,234E+03\n2,000E+00;2,345E-01").y.tolist() == [1234, 0.2345]
    assert "set decimal to ','" in refusal(GERMAN, decimal=".")
    assert "no decimal mark" in refusal(CLEAN, decimal="comma")


@pytest.mark.parametrize(
    ("text", "y"), [("1;1.234\n2;2.345", [1.234, 2.345]), ("0,5;1.234\n2;2.345", [1234, 2345])]
)
def test_a_doubtful_point_is_noted(text, y):
    samples = read(text)
    assert samples.y.tolist() == y
    assert "'1.234'" in samples.notes[0]
    assert "set decimal" in samples.notes[0]


def test_encodings():
    content = ("глубина,y\n" + ROWS).encode("cp1251")
    assert read(content, "Глубина", encoding="cp1251").x.tolist() == X
    assert "set encoding" in read(content).notes[0]
    assert "Line 1 is not valid 'utf-8'" in refusal(content, encoding="utf-8")
    for name in ("klingon", "hex", "punycode", "a\0"):
        assert "not a known encoding" in refusal(content, encoding=name)


def test_unsorted_rows_are_sorted_and_say_so():
    samples = read("1,10\n3,30\n2,20\n3,30\n4,0\n")
    assert (samples.x.tolist(), samples.y.tolist()) == ([1, 2, 3, 3, 4], [10, 20, 30, 30, 0])
    assert samples.notes == ("x is out of order at line 3, so the rows were sorted.",)


@pytest.mark.parametrize("text", ["1,0\n2,5\n2,6\n3,0\n0,0", "0,0\n3,0\n2,6\n2,5\n1,0"])
def test_a_jump_between_its_neighbours_keeps_its_sides(text):
    assert read(text).y.tolist() == [0, 0, 5, 6, 0]


def test_a_line_with_the_size_of_the_table_is_no_sample():
    samples = read("5 2\n" + ROWS.replace(",", " "))
    assert (samples.x.tolist(), samples.skipped[0].line) == (X, 1)
    assert read("2 2\n3 5\n4 6\n").x.tolist() == [2, 3, 4]


def test_words_after_the_first_row_are_a_label_not_a_header():
    samples = read("0 5\nupper crust\n1 6\n2 7\n3 8\n")
    assert (samples.x.tolist(), samples.x_name) == ([0, 1, 2, 3], "column 1")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Depth (km)  Vp (km/s)\n1 2\n3 4", ("Depth (km)", "Vp (km/s)")),
        ("Depth (km) Vp [km/s]\n1 2\n3 4", ("Depth (km)", "Vp [km/s]")),
        ("Model of the whole Earth\n1 2\n3 4", ("column 1", "column 2")),
        ("depth,2020,2021\n1,2,3\n3,4,5", ("depth", "2020", "2021")),
        ("Input,Output\nx,y\n1,2\n3,4", ("x", "y")),
        ("@TYPE xy\n1 2\n3 4", ("column 1", "column 2")),
        ("s,m\n1,2\n3,4", ("s", "m")),
        (",y\n0,2\n1,4", ("column 1", "y")),
        ('"x" "y"\n"1" 5 2\n"2" 6 4', ("column 1", "x", "y")),
        ('"x"\t"y"\n"1"\t5\t2\n"2"\t6\t4', ("column 1", "x", "y")),
        ("x,v,v\n1,2,3\n3,4,5", ("x", "v (column 2)", "v (column 3)")),
        ('"Depth\n(km)",e\u0301\n1,2\n3,4', ("Depth (km)", "é")),
    ],
)
def test_names(text, names):
    table = read_table(text.encode())
    assert table.names == names
    assert len(table.preview(9)) == 2


def test_choosing_columns():
    table = read_table(b"site,Depth (km),speed\nnorth 1,1,5\nsouth 2,2,\nwest 3,3,7\nMean,2,6\n")
    assert table.preview(2) == [["north 1", "1", "5"], ["south 2", "2", ""]]
    assert table.sheets == ()
    assert table.samples("depth", np.int64(2)).y.tolist() == [5, 7]
    for columns, expected in [
        ((0, 1), r"set x to a column of numbers among 0 'site' \(north 1\), 1 'Depth"),
        ((1, 3), "no column 3; set y"),
        ((-1, 2), "no column -1; set x"),
        ((1, "sped"), "no column 'sped'"),
        ((1, 1), "both"),
    ]:
        with pytest.raises(TableError, match=expected):
            table.samples(*columns)


@pytest.mark.parametrize(
    "dates",
    [
        ("2024-01-02", "2024-01-13"),
        ("2024/01/02", "2024/1/13"),
        ("02.01.2024", "13.01.2024"),
        ("02/01/2024", "13/01/2024"),
        ("1/2/2024 12:00 AM", "1/13/2024 0:00"),
        ("2 Jan 2024", '"January 13, 2024"'),
        ("2024-01-02T01:00:00+01:00", "2024-01-13 00:00:00.000Z"),
    ],
)
def test_dates(dates):
    samples = read("day,level\n{},1\n{},2\n".format(*dates))
    assert samples.dates
    assert samples.x.tolist() == [1704153600, 1705104000]


def test_a_date_keeps_its_time_between_spaces():
    samples = read("1970-01-01 00:01:00 5\n1970-01-01 00:02:30 6\n")
    assert (samples.x.tolist(), samples.y.tolist()) == ([60, 150], [5, 6])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("01/02/2024,1\n03/04/2024,2", "Line 1: '01/02/2024' can have the day or the month first"),
        ("13/02/24,1\n14/02/24,2", "has no century"),
        ("2023-02-28,1\n2023-02-29,2", "Line 2: '2023-02-29' is no real date"),
        ("2023-02-27,1\n2023-02-28,1\n45000,2", "Line 3: '45000' is not a date"),
        ("1,2023-02-27\n2,2023-02-28", "only x can be"),
    ],
)
def test_doubtful_dates_are_refused(text, expected):
    assert expected in refusal(text)


def test_unreadable_paths(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path, "a\0b"):
        with pytest.raises(TableError, match="Cannot read"):
            read_samples(path)


def test_the_reader_imports_nothing_heavy():
    code = (
        f"import sys, {tables.__name__};"
        "sys.exit(bool({'openpyxl', 'scipy', 'dash'} & set(sys.modules)))"
    )
    root = tables.__path__[0] + "/../../.."
    assert subprocess.run([sys.executable, "-c", code], cwd=root, check=False).returncode == 0
