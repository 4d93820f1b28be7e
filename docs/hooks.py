"""Hooks for MkDocs: the README comes first, results join "Speed", and the API is filled in."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

DOCS = Path(__file__).parent


def on_config(config: MkDocsConfig) -> None:
    speed = next(section["Speed"] for section in config["nav"] if "Speed" in section)
    speed += [f"results/{page.name}" for page in sorted(DOCS.glob("results/*.md"))]


def on_files(files: Files, config: MkDocsConfig) -> None:
    readme = (DOCS.parent / "README.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "index.md", content=readme.replace("](docs/", "](")))


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Adds the docstring of each name in the table of the API."""
    names = re.findall(r"^\| `([\w.]+)", markdown, re.M) if page.file.src_uri == "api.md" else []
    return markdown + "".join(f"\n::: dmlst.{name}\n" for name in names)
