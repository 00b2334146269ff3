"""The check that a closed widget leaves nothing behind."""

import gc
import weakref


def assert_freed(make):
    widget = make()
    held = [weakref.ref(widget), weakref.ref(widget.layout)]
    widget.close()
    del widget
    gc.collect()
    assert [reference() for reference in held] == [None, None]
