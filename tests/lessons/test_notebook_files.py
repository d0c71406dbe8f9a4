"""What every committed notebook must hold, read from its file."""

import ast
import json
import re
from pathlib import Path

import nbformat
import pytest

NOTEBOOKS = sorted((Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if path.name[0].isdigit()]  # the rest are appendices
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def tagged(path, kind, tag):
    return [cell for cell in cells(path, kind) if tag in cell.metadata.get("tags", [])]


def prose_of(path):
    return "\n".join(cell.source for cell in cells(path, "markdown"))


def nodes(code_cells):
    python = "\n".join(re.sub(r"(?m)^[%!].*", "", cell.source) for cell in code_cells)
    return list(ast.walk(ast.parse(python)))


def names_defined(code_cells):
    found = nodes(code_cells)
    names = {node.id for node in found if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    names |= {node.name for node in found if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    names |= {node.asname or node.name for node in found if isinstance(node, ast.alias)}
    return names | {node.arg for node in found if isinstance(node, ast.arg)}


@every_notebook
def test_was_run_top_to_bottom_and_stores_nothing_private(path):
    code = cells(path, "code")
    outputs = [output for cell in code for output in cell.outputs]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not [out for out in outputs if out.output_type == "error" or out.get("name") == "stderr"]
    assert "widgets" not in nbformat.read(path, as_version=4).metadata
    assert not re.search(r"(?<![\w.+/])/(root|home|tmp|work|Users)/", json.dumps(outputs))
    assert path.stat().st_size < 1_500_000


@every_notebook
def test_guards_are_collapsed_silent_and_not_needed_by_the_reader(path):
    guards = tagged(path, "code", "guard")
    shown = [cell for cell in cells(path, "code") if cell not in guards]
    assert guards
    for guard in guards:
        assert guard.metadata["jupyter"]["source_hidden"] and not guard.outputs
        assert guard.source.startswith("#"), "JupyterLab shows the first line of a collapsed cell"
    assert not [node for node in nodes(shown) if isinstance(node, ast.Assert)]
    used = {node.id for node in nodes(shown) if isinstance(node, ast.Name)}
    assert not used & names_defined(guards) - names_defined(shown)


@every_notebook
def test_links_to_its_neighbours(path):
    assert prose_of(path).startswith(f"# {path.name.split('_')[0]} ")
    links = set(re.findall(r"\]\(([^)#:]+\.ipynb)", prose_of(path)))
    place = NOTEBOOKS.index(path)
    assert {other.name for other in NOTEBOOKS[max(place - 1, 0) : place + 2]} - {path.name} <= links
    assert links <= {other.name for other in NOTEBOOKS}


@every_lesson
def test_has_figures_and_a_widget(path):
    kinds = [kind for cell in cells(path, "code") for out in cell.outputs for kind in out.get("data", {})]
    assert kinds.count("image/png") >= 2
    assert "application/vnd.jupyter.widget-view+json" in kinds


@every_lesson
def test_each_exercise_has_a_check_a_hint_and_a_folded_solution(path):
    numbers = re.findall(r"^### Exercise (\d+)", prose_of(path), flags=re.M)
    checks = [re.search(r'check\("([\w.]+)"', cell.source)[1] for cell in tagged(path, "code", "exercise")]
    assert numbers == [str(number) for number in range(1, max(len(numbers), 1) + 1)]
    lesson = path.name.split("_")[0].removeprefix("0")
    lesson = "10p" if lesson == "10" else lesson  # students' copies hold the ids 10.N
    assert checks == [f"{lesson}.{number}" for number in numbers]
    for tag in ("hint", "solution"):
        folds = tagged(path, "markdown", tag)
        assert len(folds) == len(numbers)
        assert all(
            fold.source.startswith("<details>") and fold.source.endswith("</details>") for fold in folds
        )


@every_lesson
def test_opens_with_its_goals_and_ends_with_its_sources(path):
    for label in ("**You will", "**Builds on", "**Time"):
        assert label in cells(path, "markdown")[0].source
    headings = re.findall(r"^## (.+)", prose_of(path), flags=re.M)
    assert headings[-3:] == ["What you learned", "In the thesis", "Further reading"]
    reading = prose_of(path).split("## Further reading")[1]
    assert 2 <= len(re.findall(r"^- ", reading, flags=re.M)) <= 4
