#!/usr/bin/env python3
"""Checks the manual's links: each leads to a page and a heading, and none is left dead in the rustdoc."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RUSTDOC = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "doc")


def prose(page: Path) -> str:
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.S)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {
        re.sub(r"[^\w\- ]", "", text).lower().replace(" ", "-") for text in headings
    }


def leads_somewhere(page: Path, link: str) -> bool:
    if guide := re.match(r"https://docs\.rs/[^/]+/latest/(.+/guides/.+)", link):
        return (RUSTDOC / guide[1] / "index.html").exists()
    if re.match(r"\w+:", link):
        return True
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


def faults() -> Iterator[str]:
    for page in [
        *ROOT.glob("*.md"),
        *ROOT.glob("docs/**/*.md"),
        *ROOT.glob("crates/*/README.md"),
    ]:
        for inline, defined in re.findall(
            r"\]\(([^)]+)\)|^\[[\w-]+\]: (\S+)", prose(page), re.M
        ):
            if not leads_somewhere(page, inline or defined):
                yield f"{page.relative_to(ROOT)}: {inline or defined}"
    for page in RUSTDOC.glob("*/guides/*/index.html"):
        html = page.read_text(encoding="utf-8")
        for link in re.findall(
            r'href="([^":]*\.md[^"]*)"|src="([^"]*/images/[^"]*)"', html
        ):
            yield f"{page}: {''.join(link)}"


if found := list(faults()):
    sys.exit("These links lead nowhere:\n" + "\n".join(found))
