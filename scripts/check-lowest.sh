#!/usr/bin/env bash
# Runs the tests that need no browser with each dependency at the lowest version that
# pyproject.toml allows. Run it through `make test-lowest`. The first argument is a Python, which
# should be the oldest that we support, and the others go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$1" -m venv "$work/env"
python=$work/env/bin/python
"$python" - >"$work/lowest.txt" <<'PYTHON'
import tomllib

with open("pyproject.toml", "rb") as file:
    for dependency in tomllib.load(file)["project"]["dependencies"]:
        print(dependency.replace(">=", "=="))
PYTHON
cat "$work/lowest.txt"
grep -E '^(build|hatchling|mpmath|playwright|pytest)==' requirements-dev.txt >>"$work/lowest.txt"
"$python" -m pip install --quiet -r "$work/lowest.txt"
# Dash 4.5.0 has a pytest plugin that does not load. The test that is left out compares the
# installed versions with requirements.txt.
PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 "$python" -m pytest -q --ignore=tests/browser \
  --deselect tests/cli/test_serve.py::test_requirements_pin_exactly_what_pyproject_needs "${@:2}"
