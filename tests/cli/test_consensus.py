"""One upside-down list among many: the warning's advice is a flag that the command takes."""

import pytest

from posim_nb.cli import main


@pytest.fixture
def files(tmp_path):
    names = [f"Tree {letter * 3}" for letter in "abcdefghijkl"]
    for stem, listed in {"oak": names, "elm": names, "yew": names, "ash": names[::-1]}.items():
        rows = [f"{k},{name}" for k, name in enumerate(listed, 1)]
        (tmp_path / f"{stem}.csv").write_text("\n".join(["rank,name", *rows]))
    return [str(tmp_path / f"{stem}.csv") for stem in ("oak", "elm", "yew", "ash")]


def printed(capsys, *words):
    code = main(list(words))
    return code, " ".join("".join(capsys.readouterr()).split())


def test_the_consensus_names_an_upside_down_list_and_turns_it(files, capsys):
    assert "ash runs against the other lists" in (text := printed(capsys, "consensus", *files)[1])
    assert "--turn ash." in text
    code, text = printed(capsys, "consensus", *files, "--turn", "ash")
    assert code == 0
    assert "on average, 100%" in text
    assert "runs against" not in text


def test_the_matrix_advises_no_flag_of_a_side(files, capsys):
    text = printed(capsys, "compare", *files)[1]
    assert "--turn ash." in text
    assert "--a-reverse" not in text


def test_turning_an_unknown_list_is_refused(files, capsys):
    code, text = printed(capsys, "consensus", *files, "--turn", "asch")
    assert code == 2
    assert 'not one of the lists: "oak", "elm", "yew", "ash"' in text


def test_the_matrix_turns_the_list_too(files, capsys):
    code, text = printed(capsys, "compare", *files, "--turn", "ash")
    assert code == 0
    assert "opposed" not in text
