"""What all widgets share: requests from the browser, and closing."""

import subprocess
import sys

import pytest

import posim_nb as ps
from posim_nb.messages import Either
from posim_nb.widgets.base import BundledWidget, Download
from tests.widgets.examples import shops
from tests.widgets.freed import assert_freed


class Clerk(BundledWidget):
    _bundle = "side-by-side"

    def __init__(self):
        super().__init__()
        self.sent = []

    def send(self, content, buffers=None):
        self.sent.append((content, buffers))

    def _answer(self, request):
        if request["ask"] == "refuse":
            raise ps.InputError(Either("Pass it.", "Type it.", "Click it."))
        return {"sum": [1, 2], "file": Download("a.csv", b"x")}[request["ask"]]


@pytest.mark.parametrize(
    ("ask", "reply"),
    [
        ("sum", ({"to": "7", "answer": [1, 2]}, None)),
        ("file", ({"to": "7", "answer": "a.csv"}, [b"x"])),
        ("refuse", ({"to": "7", "error": "Click it."}, None)),
        ("bug", ({"to": "7", "error": "The kernel could not answer: KeyError('bug')"}, None)),
    ],
)
def test_every_request_gets_a_reply(ask, reply):
    clerk = Clerk()
    clerk._handle_custom_msg({"ask": ask, "id": "7"}, [])
    assert clerk.sent == [reply]


def test_a_closed_side_by_side_is_freed():
    assert_freed(lambda: ps.SideBySide(*shops(), selected="Tools"))


@pytest.mark.slow
def test_the_commands_pages_load_no_widget_stack():
    code = "import sys, posim_nb.widgets.side_by_side.saving, posim_nb.widgets.overview.contents"
    printed = subprocess.check_output([sys.executable, "-c", f"{code}; print(*sys.modules)"])
    assert not {"anywidget", "ipywidgets", "IPython"} & set(printed.decode().split())
