"""`python app.py` serves the dashboard; `app:server` is the WSGI application for gunicorn."""

import sys

from graspa.cli import main
from graspa.dashboard.web.app import create_app

if __name__ == "__main__":
    sys.exit(main(["serve", *sys.argv[1:]]))

server = create_app().server
