"""The docs stay true, imports run one way, and a class's name means one thing."""

import ast
import doctest
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs import generate
from xl_surcharge._core import limits

ROOT = Path(__file__).parent.parent
# A module imports only from its own package and those before it.
LAYERS = [
    "_version",
    "_examples",
    "_core",
    "_files",
    "_formulas",
    "_tables",
    "_functions",
    "_lambdas",
    "udfs",
    "_api",
    "_workbook",
    "_addin",
    "_review",
    "_cli",
]


@pytest.mark.parametrize("name", generate.PAGES)
def test_generated_pages_are_fresh(name):
    assert (ROOT / "docs" / name).read_text(encoding="utf-8") == generate.PAGES[name](), (
        "run python docs/generate.py"
    )


def test_each_published_value_is_within_its_tolerance():
    for source, case, printed, ours, tolerance in generate.published_values():
        assert ours == pytest.approx(float(printed), abs=tolerance), (source, case)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("workbook_templates/*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors(target), (page.name, path, anchor)


def test_the_docs_state_each_limit():
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8").partition("## Limits")[2]
    for name, value in vars(limits).items():
        if name.startswith("MAX_") and name != "MAX_MAGNITUDE":
            assert (f"{value // 10**6} MB" if name.endswith("BYTES") else f"| {value:,}") in page, name


def test_ci_runs_the_readmes_test_command():
    command = re.search(r"python (\S+ pytest.*)", (ROOT / "README.md").read_text(encoding="utf-8"))[1]
    assert command in (ROOT / ".ci" / "run").read_text()


def imports():
    """Each module of the package, as the parts of its name, and those of the package that it imports."""
    package = ROOT / "xl_surcharge"
    paths = {path.relative_to(package).with_suffix("").parts: path for path in package.rglob("*.py")}
    found = {}
    for module, path in paths.items():
        found[module] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
                for alias in node.names:
                    named = ((*base, alias.name), (*base, alias.name, "__init__"), base, (*base, "__init__"))
                    found[module].add(next(target for target in named if target in paths))
    return found


@pytest.mark.parametrize(
    ("folder", "layers"),
    [
        ((), LAYERS),
        (
            ("_review",),
            ["xlsx", "macros", "calls", "spelling", "definitions", "cautioning", "engine", "submit", "check"],
        ),
    ],
    ids=["the package", "_review"],
)
def test_imports_run_one_way(folder, layers):
    depth = len(folder)
    for module, targets in imports().items():
        if module[:depth] == folder and not module[depth].startswith("__"):
            for target in (target for target in targets if target[:depth] == folder):
                assert layers.index(target[depth]) <= layers.index(module[depth]), (module, target)


def test_no_imports_run_in_a_circle():
    """Those inside a function or for type checking count too."""
    graph = imports()
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(graph)


def test_no_two_classes_share_a_name():
    """A leading underscore does not make a name another."""
    places = {}
    for path in (ROOT / "xl_surcharge").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                places.setdefault(node.name.lstrip("_"), []).append(path.relative_to(ROOT).as_posix())
    assert "Book" in places
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def test_calc_and_the_add_in_do_not_load_the_engine(tmp_path):
    script = (
        "import sys, xl_surcharge.udfs; from xl_surcharge._cli import main;"
        "assert main(['calc', '-o', sys.argv[1]]) == 0;"
        "assert not {'formulon', 'wasmtime'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "calc.xlsx"], check=True, cwd=ROOT)


def test_the_python_pages_example_runs():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed
