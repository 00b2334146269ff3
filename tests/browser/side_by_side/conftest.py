"""A saved page of any two orders, opened from disk with the network blocked."""

from contextlib import ExitStack

import pytest

import posim_nb as ps
from tests.browser.harness import open_file


@pytest.fixture
def show(browser, tmp_path):
    tabs = []

    def show(*orders, width=1300, dark=False, touch=False, **options):
        ps.SideBySide(*orders, **options).save(path := tmp_path / f"{len(tabs)}.html")
        tabs.append(stack.enter_context(open_file(browser, path, width=width, dark=dark)))
        if touch:
            tabs[-1].page.add_init_script("HTMLElement.prototype.ontouchstart = null")
            tabs[-1].page.reload()
        return tabs[-1].widget("side-by-side")

    with ExitStack() as stack:
        yield show
        for tab in tabs:
            tab.assert_clean()
