"""The manual's examples and the notebook keep running, and print what their comments say."""

import json
import re


def assert_true(code, capsys):
    exec(code, {})
    said = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
    assert said
    assert capsys.readouterr().out.splitlines() == said


def test_the_manual(root, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    page = (root / "docs/python.md").read_text(encoding="utf-8")
    assert_true("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)), capsys)


def test_the_notebook(root, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    notebook = root / "crates/multiroute-python/examples/tour.ipynb"
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    cells = [cell for cell in cells if cell["cell_type"] == "code"]
    assert not any(cell["outputs"] for cell in cells)
    assert_true("\n".join("".join(cell["source"]) for cell in cells), capsys)
