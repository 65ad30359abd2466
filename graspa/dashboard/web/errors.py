"""Error responses. Every refusal is JSON, with a sentence under "error"."""

from dash.exceptions import DependencyException
from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge, ServiceUnavailable

from graspa.dashboard.web.dash_routes import BUNDLES, CALLBACKS, route_is


def explain_errors(server: Flask) -> None:
    @server.errorhandler(ValueError)
    def bad_value(error: ValueError) -> tuple[Response, int]:
        if route_is(CALLBACKS):  # Its author needs the traceback in the log.
            raise error
        where = {name: getattr(error, name, None) for name in ("field", "position")}
        return jsonify(error=str(error), **where), 400

    @server.errorhandler(ServiceUnavailable)
    def busy(error: ServiceUnavailable) -> tuple[Response, int, dict[str, str]]:
        return jsonify(error=error.description, busy=True), 503, {"Retry-After": "1"}

    @server.errorhandler(HTTPException)
    def bad_request(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
        message = error.description
        if isinstance(error, RequestEntityTooLarge):
            megabytes = (request.max_content_length or 0) / 2**20
            message = f"The request is larger than the limit of {megabytes:g} MB."
        # Such as the Allow of a 405.
        headers = [header for header in error.get_headers() if header[0] != "Content-Type"]
        return jsonify(error=message), error.code or 400, headers

    @server.errorhandler(DependencyException)
    @server.errorhandler(FileNotFoundError)
    def no_such_bundle(error: Exception) -> tuple[Response, int]:
        if not route_is(BUNDLES):
            raise error
        return jsonify(error="There is no such file."), 404
