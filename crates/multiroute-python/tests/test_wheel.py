"""The wheel in a fresh environment outside the checkout, with nothing else on the path."""

import json
import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import networkx as nx
import pytest

import pymultiroute as mr

WHEEL = os.environ.get("MULTIROUTE_WHEEL")
pytestmark = pytest.mark.skipif(not WHEEL, reason="`cargo xtask pytest` names the wheel")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs a program of an environment that holds the wheel alone."""
    folder = tmp_path_factory.mktemp("fresh")
    venv.create(folder / "venv", symlinks=os.name != "nt")
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    variables = {"PATH": str(programs), "SYSTEMROOT": os.environ.get("SYSTEMROOT", "")}

    def run(program, *arguments, **more):
        line = [shutil.which(program, path=programs), *map(str, arguments)]
        done = subprocess.run(
            line, cwd=folder, env=variables | more, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    python = shutil.which("python", path=programs)
    install = ["install", "--no-index", "--disable-pip-version-check", WHEEL]
    run(sys.executable, "-m", "pip", "--python", python, *install)
    return run


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def test_the_readmes_example_prints_what_it_says(run, root, tmp_path):
    (example,) = examples(root / "README.md")
    (tmp_path / "networkx").symlink_to(Path(nx.__file__).parent)
    said = re.findall(r"^print\(.*\)  # (.*)$", example, re.M)
    assert said
    assert run("python", "-c", example, PYTHONPATH=str(tmp_path)).splitlines() == said


def test_the_command_is_installed(run, demo):
    assert run("multiroute", "--version") == f"multiroute {mr.__version__}\n"
    assert Path(WHEEL).name.startswith(f"pymultiroute-{mr.__version__}-cp310-abi3-")
    assert run("multiroute", "cut", demo, "--top=6", "-o", "cut.json").startswith("Cutting")
    assert json.loads(run("multiroute", "verify", "cut.json", "--json"))["verified"]


def test_neither_networkx_nor_pandas_is_needed(run):
    script = """
import importlib.resources, importlib.util, pymultiroute as mr
assert not any(map(importlib.util.find_spec, ["networkx", "pandas", "numpy"]))
assert all((importlib.resources.files(mr) / f).is_file() for f in ["py.typed", "_native.pyi"])
result = mr.cut([(1, 2, 5), (2, 3, 2), (1, 3, 3)], [(1, 3)])
print(result.cut, "<svg" in result._repr_html_())
try:
    result.links
except ImportError as error:
    print(error)
"""
    answer, error = run("python", "-c", script).splitlines()
    assert answer == "[(2, 3, 2)] True"
    assert error.endswith("pip install pandas")


def in_wheel(name):
    with zipfile.ZipFile(WHEEL) as wheel:
        return wheel.read(f"pymultiroute-{mr.__version__}.dist-info/{name}").decode()


def test_the_wheel_has_the_terms_of_all_that_it_holds(root):
    for name in ("LICENSE-APACHE", "LICENSE-MIT"):
        assert in_wheel(f"licenses/{name}").encode() == (root / name).read_bytes()

    _, *parts = in_wheel("licenses/LICENSE-THIRD-PARTY").split(f"\n{'=' * 80}\n")
    sections = zip(parts[::2], parts[1::2], strict=True)
    texts = {owner: text for owners, text in sections for owner in owners.splitlines()}
    grant = re.compile("permission|redistribution|licensed under|terms and conditions", re.I)
    covered = {owner.split(":")[0] for owner, text in texts.items() if grant.search(text)}

    tree = ["tree", "--package=multiroute-python", "--edges=normal", "--prefix=none"]
    cargo = [os.environ.get("CARGO", "cargo"), *tree]
    listed = subprocess.run(cargo, cwd=root, capture_output=True, encoding="utf-8", check=True)
    crates = re.findall(r"^(?!multiroute)(\S+) v(\S+)", listed.stdout, re.M)
    assert "pyo3" in dict(crates)
    assert {" ".join(crate) for crate in crates} - covered == set()
    highs = f"highs-sys {dict(crates)['highs-sys']}: HiGHS"
    assert "HiGHS" in texts[f"{highs}/LICENSE.txt"]
    assert "Orson Peters" in texts[f"{highs}/extern/pdqsort/license.txt"]


def test_the_wheel_has_a_description_whose_example_is_true(run, root):
    page = root / "crates/multiroute-python/README.md"
    assert page.read_text(encoding="utf-8").strip() in in_wheel("METADATA").replace("\r", "")
    (example,) = examples(page)
    assert run("python", "-c", example).strip() == example.split("  # ")[1].strip()
