"""Prints the Python client's reference as Markdown. It reads the source, and so needs none of the client's packages."""

from __future__ import annotations

import ast
import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "bindings" / "python" / "swipt_d2d"
MODULES = {file.stem: ast.parse(file.read_text(encoding="utf-8")) for file in sorted(PACKAGE.glob("*.py"))}
DEFINITIONS = {
    node.name: node
    for module in MODULES.values()
    for node in module.body
    if isinstance(node, (ast.ClassDef, ast.FunctionDef))
}


def prose(docstring: str | None) -> str:
    """A docstring, with its section "Args:" as a list."""
    text, _, arguments = (docstring or "").partition("Args:\n")
    return text + re.sub(r"^    (\w+):", r"- `\1`:", arguments, flags=re.MULTILINE)


def signature(name: str, function: ast.FunctionDef) -> str:
    arguments = re.sub(r"^self(, )?", "", ast.unparse(function.args)).replace("=", " = ")
    if len(arguments) > 80:
        arguments = "\n    " + re.sub(r", (?=\*|\w+:)", ",\n    ", arguments) + ",\n"
    returned = f" -> {ast.unparse(function.returns)}" if function.returns and function.name != "__init__" else ""
    return f"```python\n{name}({arguments}){returned}\n```"


def bodies(owner: ast.ClassDef) -> Iterator[list[ast.stmt]]:
    """Its own, and those of its base classes in this package."""
    yield owner.body
    for base in owner.bases:
        if isinstance(inherited := DEFINITIONS.get(ast.unparse(base).partition("[")[0]), ast.ClassDef):
            yield from bodies(inherited)


def fields(owner: ast.ClassDef) -> Iterator[str]:
    for node, after in zip(owner.body, [*owner.body[1:], None]):
        if isinstance(node, ast.AnnAssign):
            said = inspect.cleandoc(ast.literal_eval(after.value)) if isinstance(after, ast.Expr) else ""
            yield f"- `{ast.unparse(node.target)}: {ast.unparse(node.annotation)}` {said}"


def sections(name: str) -> Iterator[str]:
    node = DEFINITIONS[name]
    yield f"## {name}"
    if isinstance(node, ast.FunctionDef):
        yield from (signature(name, node), prose(ast.get_docstring(node)))
        return
    methods = [each for body in bodies(node) for each in body if isinstance(each, ast.FunctionDef)]
    yield from (signature(name, each) for each in methods if each.name == "__init__")
    yield from (prose(ast.get_docstring(node)), "\n".join(fields(node)))
    for method in methods:
        if not method.name.startswith("_"):
            yield f"### {name}.{method.name}"
            if "property" not in map(ast.unparse, method.decorator_list):
                yield signature(method.name, method)
            yield prose(ast.get_docstring(method))


def main() -> None:
    [names] = [ast.literal_eval(node.value) for node in MODULES["__init__"].body if isinstance(node, ast.Assign)]
    parts = ["# The Python package", prose(ast.get_docstring(MODULES["__init__"]))]
    parts += [part for name in names for part in sections(name) if part]
    sys.stdout.buffer.write("\n\n".join(parts).encode() + b"\n")


main()
