"""Where `graspa figures` cannot write."""

from graspa.cli import main


def test_a_folder_that_cannot_be_made(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["figures", str(tmp_path / "file")]) == 1
    assert capsys.readouterr().err.startswith("graspa: Cannot write to")
