site_name: posim_nb
strict: true
hooks: [docs/site/hooks.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

# Paths are from the top of the repository: see docs/site/hooks.py.
nav:
  - Home: README.md
  - Jobs:
      - docs/jobs/two-rankings.md
      - docs/jobs/two-releases.md
      - docs/jobs/many-lists.md
      - docs/jobs/reference.md
      - docs/jobs/dendrograms.md
      - docs/jobs/teaching.md
  - Reference:
      - docs/glossary.md
      - docs/which-score.md
      - docs/summary.md
      - docs/input.md
      - docs/formats.md
      - docs/matching.md
      - docs/command.md
      - docs/widgets.md
      - docs/method.md
      - docs/rankings.md
      - docs/many.md
      - docs/trees.md
      - docs/distances.md
      - docs/experiments.md
      - docs/api.md
      - docstrings.md
      - posim_nb/datasets/data/README.md
      - docs/speed.md
  - Development:
      - CONTRIBUTING.md
      - docs/architecture.md

theme:
  name: material
  font: false  # it would come from the network
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - {media: "(prefers-color-scheme: light)", scheme: default}
    - {media: "(prefers-color-scheme: dark)", scheme: slate}

extra_css: [docs/site/style.css]
extra:
  polyfills: [docs/site/iframe-worker.js]  # else the offline plugin links to one on the network

markdown_extensions:
  - def_list
  - pymdownx.superfences
  - toc: {permalink: true}

plugins:
  - search:
      separator: '[\s\-.,()]+'
  - offline
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: ["docs/site/docstrings.py:AsMarkdown"]
            docstring_style: null
            filters: ["!^_", "!^set_state$"]
            members_order: source
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_source: false
            separate_signature: true
            show_attribute_values: false
            merge_init_into_class: true
