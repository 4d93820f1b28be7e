site_name: dmlst
site_dir: build/site
strict: true
use_directory_urls: false  # so that the site also opens from a folder
exclude_docs: "*.py"
hooks: [docs/hooks.py]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the site asks no other host for anything
  features: [content.code.copy, navigation.footer, navigation.sections]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            allow_inspection: false
            docstring_style: numpy
            docstring_options: { warn_missing_types: false }
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_source: false

nav:
  - Home: index.md
  - Getting started:
      - tutorial.md
  - Solving:
      - command-line.md
      - questions.md
      - long-runs.md
      - formats.md
      - pictures.md
      - certificates.md
      - proved-checker.md
      - api.md
  - Testing and comparing:
      - own-solver.md
      - Cross-checks: crosscheck.md
      - benchmarking.md
      - results-file.md
  - The methods:
      - engine.md
      - The paper: paper.md
      - baselines.md
  - Speed:
      - performance.md
      - benchmarks.md
  - Reference:
      - glossary.md
      - certificate-format.md
      - contributing.md
