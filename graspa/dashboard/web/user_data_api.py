"""The routes for a visitor's own work: reading a table, finding edges, and values at chosen x."""

import zlib
from urllib.parse import parse_qsl

from flask import Blueprint, abort, request

from graspa.dashboard.scene import limits
from graspa.dashboard.schema import Download, Findings, TablePreview, ValueTable
from graspa.dashboard.user_data import upload, values
from graspa.dashboard.user_data.edges import findings
from graspa.dashboard.web.jobs import run_job
from graspa.dashboard.web.request_data import body, part, scene_of

user_data_api = Blueprint("user_data_api", __name__)

_GZIP = 16 + zlib.MAX_WBITS


def _gunzip(packed: bytes) -> bytes:
    """Stops at the size limit of an upload, however far the data would expand."""
    unpacker = zlib.decompressobj(_GZIP)
    try:
        content = unpacker.decompress(packed, limits.LARGEST_UPLOAD + 1)
    except zlib.error:
        content = b""
    if len(content) > limits.LARGEST_UPLOAD:
        abort(413)
    if not unpacker.eof or unpacker.unused_data:
        raise ValueError("The compressed table arrived damaged; send it again.")
    return content


@user_data_api.post("/table")
def read_upload() -> TablePreview:
    request.max_content_length = limits.LARGEST_UPLOAD
    content = request.get_data(cache=False)
    if request.content_encoding == "gzip":
        content = _gunzip(content)
    # The page sends them in a header: a sheet's name in the address would reach a proxy's log.
    options = request.args.to_dict() | dict(parse_qsl(request.headers.get("Table-Options", "")))
    return run_job(upload.preview, content, options)


@user_data_api.post("/edges")
def find_edges() -> Findings:
    posted = body()
    return run_job(findings, scene_of(posted), part(posted, "kinks", bool))


@user_data_api.post("/values")
def typed_values() -> ValueTable:
    posted = body()
    return run_job(values.value_table, scene_of(posted), part(posted, "typed", str))


@user_data_api.post("/download")
def download_values() -> Download:
    posted = body()
    choice = (part(posted, name, str) for name in ("points", "count", "typed"))
    return run_job(values.download, scene_of(posted), *choice)
