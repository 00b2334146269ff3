"""How files reach the Picker, and what it says of those that it cannot read."""

import gc
import weakref

import pytest

import posim_nb as ps
from posim_nb.readers import limits
from posim_nb.widgets.picker import widget
from tests.widgets.freed import assert_freed
from tests.widgets.picker.user import NEW, OLD, User


def test_two_files_give_the_answer_and_their_first_rows(user):
    user.drop("a", "old.csv", OLD)
    assert user.result is None
    assert user["a"]["top"]["cells"][:2] == [["1", "Oak"], ["2", "Elm"]]
    assert user["a"]["rows"]["headers"] == ["name", "rank"]
    user.drop("b", "new.csv", NEW)
    assert (user.result.n, user.result.inversions) == (4, 1)
    assert user.picker._view.result is user.result


def test_a_hierarchy_shows_as_an_outline(user):
    user.drop("a", "tree.txt", "Grass > Rye\nTrees > Oak > Cork oak\nTrees > Elm\n")
    top = user["a"]["top"]
    assert [row[0] for row in top["cells"]] == ["Trees", "Oak", "Cork oak", "Elm", "Grass"]
    assert top["depths"] == [0, 1, 2, 1, 0]


def test_a_file_of_the_folder_needs_no_sending(user, tmp_path):
    for name in ("near.csv", "photo.jpg", ".hidden.csv"):
        (tmp_path / name).write_text(OLD)
    user.ask("look")
    assert user["nearby"] == ["near.csv"]
    user.ask("nearby", side="a", name="near.csv")
    user.drop("b", "new.csv", NEW)
    assert '# Put "new.csv" in' in user["both"]["code"]
    user.assert_code_agrees()
    with pytest.raises(ps.InputError, match="not in the notebook's folder"):
        user.ask("nearby", side="a", name="gone.csv")


@pytest.mark.parametrize(
    ("content", "words"), [(b"", "empty"), (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "image")]
)
def test_an_unreadable_file_says_why_and_the_other_is_kept(user, content, words):
    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    user.drop("b", "bad.csv", content)
    assert (user["b"]["status"], user.result, user["both"]["viewed"]) == ("failed", None, False)
    assert words in user.problem("b")
    user.drop("b", "new.csv", NEW)
    assert user.result.n == 4


def test_a_file_over_the_limit_is_refused_before_it_is_sent(user):
    user.drop("a", "old.csv", OLD)
    assert user.ask("begin", side="b", name="huge.csv", size=limits.FILE_BYTES + 1) is None
    assert "more than 1,000 MB" in user.problem("b")
    assert user["a"]["status"] == "read"


def test_a_second_file_takes_the_place_of_one_on_its_way(user):
    first = user.ask("begin", side="a", name="slow.csv", size=100)
    user.ask("piece", side="a", ticket=first, bytes=b"name,rank\n")
    user.drop("b", "new.csv", NEW)
    user.drop("a", "old.csv", OLD)
    with pytest.raises(ps.InputError, match="took its place"):
        user.ask("finish", side="a", ticket=first)
    assert (user["a"]["name"], user.result.n) == ("old.csv", 4)


def test_a_file_that_came_in_part_is_not_read(user):
    ticket = user.ask("begin", side="a", name="old.csv", size=len(OLD))
    user.ask("piece", side="a", ticket=ticket, bytes=OLD[:22].encode())
    with pytest.raises(ps.InputError, match=r"22 bytes .* arrived"):
        user.ask("finish", side="a", ticket=ticket)
    assert user["a"]["status"] == "empty"


def test_an_interrupt_leaves_no_old_answer(user, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    user.drop("a", "old.csv", OLD)
    user.drop("b", "new.csv", NEW)
    monkeypatch.setattr(widget, "read_sides", interrupted)
    with pytest.raises(KeyboardInterrupt):
        user.drop("b", "other.csv", OLD)
    assert (user.result, user["a"]["status"]) == (None, "read")
    assert "stopped" in user.problem("b")


def test_with_no_kernel_it_leaves_a_line(user, monkeypatch):
    shown = []
    monkeypatch.setattr(widget, "show", lambda data, **_: shown.append(data))
    user.picker._ipython_display_()
    live, line = shown
    assert "application/vnd.jupyter.widget-view+json" in live
    assert all("drop two files" in line[kind] for kind in ("text/html", "text/plain"))


def test_closed_it_is_freed_with_its_views_and_files():
    held = []

    def make():
        user = User()
        user.drop("a", "old.csv", OLD)
        for name in ("new.csv", "newer.csv"):
            user.drop("b", name, NEW)
            held.extend(map(weakref.ref, (user.picker._view, user.result, user.order("b"))))
        return user.picker

    assert_freed(make)
    gc.collect()
    assert [reference() for reference in held] == [None] * 6
