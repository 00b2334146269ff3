"""Heavy imports wait until they are needed."""

import subprocess
import sys


def test_comparing_loads_neither_altair_nor_the_widgets():
    code = "import sys, posim_nb as ps; ps.read, ps.compare([*'ab'], [*'ab'])"
    code += "; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "posim_nb.comparison.result" in loaded
    assert not {"altair", "anywidget", "ipywidgets", "vl_convert"} & set(loaded)
