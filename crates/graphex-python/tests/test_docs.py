"""The documents' code runs, and the package needs only NumPy."""

import re
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def code_of(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S))


def test_the_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile(code_of(PACKAGE / "../../docs/guides/python.md"), "python.md", "exec"), {})
    assert (tmp_path / "out/draws.csv").exists()


def test_the_page_on_forecasts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile(code_of(PACKAGE / "../../docs/guides/unseen-species.md"), "guide", "exec"), {})
    assert (tmp_path / "forecast/fit-forecast.json").exists()


def test_the_readme_imports_only_numpy(tmp_path):
    script = f"""import sys
before = set(sys.modules)
{code_of(PACKAGE / "README.md")}
new = {{name.split(".")[0] for name in set(sys.modules) - before}} - sys.stdlib_module_names
print(*sorted(name for name in new if not name.startswith(("_", "cython"))))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.decode().splitlines()[-1:] == ["crm_graphex numpy"], done.stderr
    assert (tmp_path / "report.html").exists()
