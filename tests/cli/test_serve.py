"""`graspa serve`, from the checkout and as installed."""

import re
import socket
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import requires
from pathlib import Path
from shutil import copytree, ignore_patterns

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import graspa
from graspa.cli import main
from tests.running import ROOT, Server, fetch


def assert_serves_the_whole_page(server):
    assert server.url.startswith("http://127.0.0.1:")
    with fetch(server.url) as answer:
        page, software = answer.read().decode(), answer.headers["Server"]
    paths = re.findall(r'(?:src|href)="/([^"]+)"', page)
    assert any(path.endswith("plotly-cartesian.min.js") for path in paths)
    fonts = next(path for path in paths if "icon" in path).replace("icon.svg", "vendor/inter.woff2")
    for path in (*paths, fonts, "_dash-layout"):
        with fetch(server.url + path) as answer:
            assert answer.read()
    return software


def test_app_py_serves_with_gunicorn_and_stops_cleanly():
    with Server((sys.executable, "app.py")) as server:
        assert assert_serves_the_whole_page(server).startswith("gunicorn")
        assert server.stop() == 0


def test_serves_without_gunicorn():
    code = "import sys; sys.modules['gunicorn'] = None; from graspa.cli import main; main()"
    with Server((sys.executable, "-c", code, "serve")) as server:
        assert assert_serves_the_whole_page(server).startswith("Werkzeug")


def test_app_server_is_a_wsgi_application():
    import app

    assert app.server.test_client().get("/healthz").text == "ok\n"
    assert not app.server.debug


def test_a_taken_port_is_one_plain_line(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert main(["serve", "--port", str(port)]) == 1
    assert (
        capsys.readouterr().err
        == f"graspa: Port {port} is already in use; choose another with --port.\n"
    )


def test_the_version(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["--version"])
    assert (stopped.value.code, capsys.readouterr().out) == (0, f"graspa {graspa.__version__}\n")


def run(*command, folder):
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(tmp_path, source):
    """The new environment borrows this one's dependencies, so that the test needs no network."""
    project = copytree(
        ROOT, tmp_path / "project", ignore=ignore_patterns(".*", "__pycache__", "node_modules")
    )
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", folder=project)
        target = next(project.glob("dist/*.whl"))
    else:
        who = (
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "-c",
            "commit.gpgsign=false",
        )
        for step in (("init",), ("add", "."), (*who, "commit", "-m", "Test")):
            run("git", *step, folder=project)
        target = f"git+{project.as_uri()}"
    venv.create(tmp_path / "env")
    packages = next(tmp_path.glob("env/lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip = (tmp_path / "env/bin/python", "-m", "pip", "install", "--no-deps", "--no-build-isolation")
    run(*pip, target, folder=tmp_path)
    assert (packages / f"graspa-{graspa.__version__}.dist-info").is_dir()
    project.rename(tmp_path / "gone")
    with Server((str(tmp_path / "env/bin/graspa"), "serve"), folder=tmp_path) as server:
        assert_serves_the_whole_page(server)


def test_requirements_pin_exactly_what_pyproject_needs():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = {canonicalize_name(r.name): r for r in (Requirement(x) for x in lines if x[0] != "#")}
    project = tomllib.loads(Path(ROOT / "pyproject.toml").read_text())["project"]
    wanted, seen = [*map(Requirement, project["dependencies"])], set()
    for requirement in wanted:
        name = canonicalize_name(requirement.name)
        (pin,) = pins[name].specifier
        assert pin.operator == "==" and pin.version in requirement.specifier
        if name not in seen:
            seen.add(name)
            further = map(Requirement, requires(name) or ())
            wanted += [r for r in further if not r.marker or r.marker.evaluate({"extra": ""})]
    assert seen == pins.keys()
    for name in ("gunicorn", "gevent"):
        assert not pins[name].marker.evaluate({"sys_platform": "win32"})
