"""The declared licence covers everything that the wheel carries."""

import json
import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
DATA = ROOT / "posim_nb/datasets/data"
SPDX = {"GPL-2": "GPL-2.0-only", "LGPL-2.1": "LGPL-2.1-only"}


def test_the_expression_names_our_code_the_bundled_libraries_and_the_data():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    locked = json.loads((ROOT / "js/package-lock.json").read_text(encoding="utf-8"))["packages"]
    bundled = {about["license"] for path, about in locked.items() if path and not about.get("dev")}
    data = {SPDX[text.stem] for text in DATA.glob("*.txt")}
    assert set(project["license"].split(" AND ")) == {"MIT"} | bundled | data


def test_every_shipped_table_has_its_source_and_licence():
    listed = re.findall(r"^\| `(.+?)`", (DATA / "README.md").read_text(encoding="utf-8"), re.M)
    shipped = {file.name for file in DATA.iterdir() if file.suffix not in (".md", ".txt")}
    assert set(listed) == shipped
