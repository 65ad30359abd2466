"""A visitor's table, read in memory and handed straight back as a preview and samples."""

from collections.abc import Mapping

from graspa.dashboard.scene import limits, readers
from graspa.dashboard.scene.dataset import read_dataset, suits_logarithms
from graspa.dashboard.schema import TablePreview
from graspa.data.tables import ROW, Wording, check_ends, read_table, thin

_PREVIEW_ROWS, _MOST_COLUMNS, _MOST_SKIPPED = 6, 200, 500
_CONTROLS = Wording(
    x="“x column”",
    y="“y column”",
    sheet="“Sheet”",
    decimal="“Decimal”",
    encoding="“Encoding”",
    average="turn on “Average repeats”",
    missing="enter {} as the “Missing-value code”",
    row_number="choose “row number” as the x column",
    transpose="turn on “Transpose”",
    cut="add a jump at {}",
)


def preview(content: bytes, options: Mapping[str, str]) -> TablePreview:
    """Raises ValueError for an unreadable table. A bad choice of columns only sets `error`."""
    table = read_table(
        content,
        sheet=options.get("sheet") or None,
        decimal=options.get("decimal") or None,
        encoding=options.get("encoding") or None,
        transpose=options.get("transpose") == "1",
        words=_CONTROLS,
        max_bytes=limits.LARGEST_UPLOAD,
        max_rows=limits.MOST_ROWS,
    )
    alone = len(table.names) == 1
    x, y = options.get("x") or (ROW if alone else "0"), options.get("y") or ("0" if alone else "1")
    answer: TablePreview = {
        "x": x,
        "y": y,
        "names": [name[:80] for name in table.names[:_MOST_COLUMNS]],
        "sheets": [*table.sheets],
        "sheet": table.sheet,
        "rows": [
            [cell[:40] for cell in row[:_MOST_COLUMNS]] for row in table.preview(_PREVIEW_ROWS)
        ],
    }
    try:
        column = readers.whole(0, _MOST_COLUMNS - 1)
        samples = table.samples(
            None if x == ROW else column(x),
            column(y) if options.get("y") else None,
            repeats=options.get("repeats") or None,
            missing=options.get("missing") or None,
        )
        check_ends(samples, _CONTROLS)
        count, notes = len(samples.x), [*samples.notes]
        if count > limits.MOST_SAMPLES:
            samples = thin(samples, limits.MOST_SAMPLES)
        posted = {"x": samples.x.tolist(), "y": samples.y.tolist(), "dates": samples.dates}
        data = read_dataset(posted | {"x_name": samples.x_name, "y_name": samples.y_name})
    except ValueError as error:
        return answer | {"error": str(error)}
    return answer | {
        "data": vars(data),
        "count": count,
        "jumps": len(samples.jumps),
        "breaks": len(samples.breaks),
        "notes": notes,
        "positive": [min(data.x) > 0 and not data.dates, min(data.y) > 0],
        "wide": [suits_logarithms(values) for values in (data.x, data.y)],
        "skipped_count": len(samples.skipped),
        "skipped": [
            f"{line.unit.capitalize()} {line.line}, {line.reason}: {line.text[:80]}"
            for line in samples.skipped[:_MOST_SKIPPED]
        ],
    }
