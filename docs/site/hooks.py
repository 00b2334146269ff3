"""Lays the site out as the repository is, so that one link works in both."""

from pathlib import Path
from types import ModuleType

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import posim_nb

ROOT = Path(__file__).parents[2]
PUBLISHED = (
    "README.md",
    "CONTRIBUTING.md",
    "CITATION.cff",
    "LICENSE",
    "docs/**/*.md",
    "docs/images/*",
    "docs/site/*.css",
    "docs/site/*.js",
    "notebooks/*.ipynb",
    "posim_nb/datasets/data/README.md",
)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Return the theme's files, the published ones, and a page of the docstrings."""
    theme = [file for file in files if file.src_dir != config.docs_dir]
    published = [
        File(path.relative_to(ROOT).as_posix(), str(ROOT), config.site_dir, False)
        for pattern in PUBLISHED
        for path in sorted(ROOT.glob(pattern))
    ]
    docstrings = File.generated(config, "docstrings.md", content=docstrings_page())
    return Files([*theme, *published, docstrings])


def docstrings_page() -> str:
    """Return a page with a mkdocstrings block for each public name."""
    blocks = ["# Docstrings", "What `help()` says of each name in [the API](docs/api.md)."]
    for name in sorted(posim_nb.__all__, key=str.lower):
        block = f"::: posim_nb.{name}"
        if isinstance(module := getattr(posim_nb, name), ModuleType):
            block += f"\n    options:\n      members: {module.__all__}"
        elif name == "Comparison":
            block += "\n    options:\n      inherited_members: [matches, suggestions, save_matches]"
        blocks.append(block)
    return "\n\n".join(blocks)
