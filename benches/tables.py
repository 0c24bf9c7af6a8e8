"""Prints the tables of docs/guides/models.md and docs/guides/species.md.

Usage: GRAPHEX_DATA=FOLDER python3 benches/tables.py COMMAND models|flexible|vocabulary [NETWORK]...

COMMAND is the built `graphex`.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

MODELS = ["mgg", "ggp", "bfry", "betaprime", "flexible"]
NETWORKS = {
    "cnr-2000": "more/cnr-2000.txt.gz",
    "Gowalla": "download.tsv.loc-gowalla_edges.tar.bz2",
    "Douban": "Douban.txt",
    "Wiki-Vote": "Wiki-Vote.txt",
    "as-caida2007": "tech-as-caida2007.mtx",
    "USairport": "more/USairport_2010.txt",
    "polblogs": "more/polblogs.txt",
    "ucsocial": "out.opsahl-ucsocial",
    "as20000102": "as20000102.txt",
    "Marvel": "marvel-unimodal-edges.csv",
    "rt_barackobama": "rt_barackobama.edges",
    "Yeast": "YeastS.net",
    "power": "power.gml",
    "airlines": "airlines.graphml",
}


def run(command: str, *arguments: str | Path) -> Any:
    """The summary that a subcommand prints."""
    with tempfile.TemporaryDirectory() as folder:
        line = [command, *arguments, "--seed", "1", "--json", "-o", folder]
        return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def cell(comparison: Any, model: str) -> str:
    """The score, the KS distance and the checks passed, marked as the page explains."""
    ranks = {rank["model"]: rank for rank in comparison["ranking"]}
    if model not in ranks:
        return "failed"
    fit, rank = comparison["models"][model], ranks[model]
    check = fit["predictive"]["check"]
    score = (
        f"{rank['score']:.1f}" if rank["clearly_behind"] else f"**{rank['score']:.1f}**"
    )
    marks = "†" * (not fit["converged"]) + "‡" * (fit["predictive"]["over_limit"] > 0)
    return f"{score}, {check['statistics']['ks']['observed']:.3f}, {5 - len(check['misfits'])}{marks}"


def models(command: str, name: str, path: Path) -> None:
    flags = ["--p", "0.5", "--models", ",".join(MODELS)]
    comparison = run(command, "compare", path, *flags)
    row(name, *(cell(comparison, model) for model in MODELS))


def flexible(command: str, name: str, path: Path) -> None:
    start = time.monotonic()
    fit = run(command, "fit", path, "--model", "flexible", "--no-report")
    quantities = fit["parameters"].values()
    rhat = max(quantity["rhat"] for quantity in quantities)
    ess = min(
        min(quantity["ess_bulk"], quantity["ess_tail"]) for quantity in quantities
    )
    seconds = time.monotonic() - start
    row(
        name,
        fit["input"]["edges"],
        fit["converged"],
        f"{rhat:.3f}",
        f"{ess:.0f}",
        f"{seconds:.0f} s",
    )


def vocabulary(command: str, data: Path) -> None:
    """Predicts the distinct words of Moby Dick from a random half of its words."""
    rows = (data / "species/mobydick.spectrum").read_text().splitlines()
    pairs = [[int(number) for number in line.split()] for line in rows]
    counts = [frequency for frequency, words in pairs for _ in range(words)]
    text = [word for word, count in enumerate(counts) for _ in range(count)]
    half = Counter(random.Random(1).sample(text, len(text) // 2))
    rest = len(text) - len(text) // 2
    print(f"{len(half)} of {len(counts)} words are seen; {rest} items remain")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "half.txt")
        path.write_text("".join(f"{count}\n" for count in half.values()))
        for model in MODELS:
            fit = run(
                command, "species", path, "--model", model, "--further", str(rest)
            )
            new = fit["new_species"][0]
            low, middle, high = (
                len(half) + new[key] for key in ["lower", "median", "upper"]
            )
            passes = 4 - len(fit["predictive"]["check"]["misfits"])
            row(
                model,
                f"{middle:,.0f}",
                f"{low:,.0f} to {high:,.0f}",
                passes,
                fit["converged"],
            )


def main() -> None:
    command, table, *names = sys.argv[1:]
    data = Path(os.environ["GRAPHEX_DATA"])
    if table == "vocabulary":
        vocabulary(command, data)
        return
    for name in names or NETWORKS:
        {"models": models, "flexible": flexible}[table](
            command, name, data / NETWORKS[name]
        )


if __name__ == "__main__":
    main()
