import shlex

import pytest

from posim_nb.cli import main

FILES = {
    "old.csv": "Rank,Name\n1,Oak\n2,Elm\n3,Ash\n4,Fir\n5,Yew\n",
    "new.csv": "Tree;Points\nOak;9,5\nFir;8\nElm;7\nAsh;6\nYew;1\n",
    "tied.csv": "Name,Score\nOak,1\nElm,1\n",
    "years.csv": "Name,Rank,Year\nOak,1,2020\nElm,2,2020\nOak,2,2021\nElm,1,2021\nAsh,3,2021\n",
    "wide.csv": 'Name,"Old, rank",New rank,Class\nOak,1,2,A+\nElm,2,1,B\nAsh,3,3,A\n',
    "unclear.csv": 'Name,"Jury, rank",Public rank\nOak,1,3\nElm,3,1\nAsh,2,2\n',
    "tree.txt": "Life > Birds > Owls\nLife > Birds > Ducks\nLife > Cats\n",
    "third.csv": "Rank,Name\n1,Elm\n2,Oak\n3,Ash\n4,<i>Box</i>\n5,Fir\n",
    "short.csv": "Rank,Club\n1,Northgate Utd\n2,Millbrook Wand.\n3,Harbour Rov.\n",
    "long.csv": "Rank,Club\n1,Millbrook Wanderers\n2,Northgate United\n3,Harbour Rovers\n",
    "empty.csv": "",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COLUMNS", raising=False)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(line):
        try:
            status = main(shlex.split(line, comments=True))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
