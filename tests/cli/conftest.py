import json
from pathlib import Path
from typing import NamedTuple

import pytest

from toricgf.cli._main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def toricgf(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. Keyword arguments are files to write first, with _ for the dot."""
    monkeypatch.chdir(tmp_path)

    def run(*words, **files):
        for name, content in files.items():
            Path(name.replace("_", ".")).write_text(content)
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run
