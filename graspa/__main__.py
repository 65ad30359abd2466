"""`python -m graspa`."""

from graspa.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
