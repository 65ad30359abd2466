"""`gunicorn app:server` reads this file, and so runs as `graspa serve` does."""

from graspa.dashboard.web.gunicorn_config import *  # noqa: F403
