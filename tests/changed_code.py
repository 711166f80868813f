"""Small changes to a generated package, by its syntax tree, and whether `verify` catches them.

Only code that the generator wrote is changed. Docstrings, annotations and imports compute nothing,
the fingerprint is a hash, and the folder `_methods` is a plain copy, in which any change shows.
"""

import ast
import copy
import random
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from mpmath import mp
from verifying import write_code

from tracespec.checks import check
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.verify import sample_inputs
from tracespec.verify.arithmetic import BITS
from tracespec.verify.exploring import explore_each
from tracespec.verify.failures import Failure, blaming
from tracespec.verify.running import default_examples, tests_of
from tracespec.verify.testbed import Testbed

# How often each file is changed. Drawn by size, most changes would fall on the lists of
# `_program.py`, and few on the equations.
FILES = {
    "calculations.py": 8,
    "_program.py": 7,
    "_steps.py": 4,
    "__init__.py": 2,
    "constants.py": 1,
    "__main__.py": 0.3,
}
OTHER_OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
}
KINDRED = [
    ("sin", "cos"), ("tan", "arctan"), ("exp", "expm1"), ("log", "log1p"), ("min", "max"),
    ("minimum", "maximum"), ("sum", "max"), ("least", "greatest"), ("peak", "greatest"),
]  # fmt: skip
OTHER_FUNCTION = dict(KINDRED) | {second: first for first, second in KINDRED}


class Site(NamedTuple):
    """A node, with where it hangs in its tree, and the names that are at hand there."""

    node: ast.AST
    parent: ast.AST
    field: str
    position: int | None
    names: list[str]


class Change(NamedTuple):
    file: str
    line: int
    kind: str
    old: str
    new: str
    source: str
    """The whole of the changed file."""

    def __str__(self):
        return f"{self.file}:{self.line}, {self.kind}: {self.old[:70]} -> {self.new[:70]}"


def sites_in(parent, names=()) -> Iterator[Site]:
    if isinstance(parent, ast.FunctionDef):
        names = [argument.arg for argument in (*parent.args.args, *parent.args.kwonlyargs)]
    for field, value in ast.iter_fields(parent):
        children = enumerate(value) if isinstance(value, list) else [(None, value)]
        for position, node in children:
            if isinstance(node, ast.AST) and not is_inert(node, field):
                yield Site(node, parent, field, position, list(names))
                yield from sites_in(node, names)
                if isinstance(node, ast.Assign):
                    targets = ast.walk(node.targets[0])
                    names = [*names, *(name.id for name in targets if isinstance(name, ast.Name))]


def is_inert(node, field):
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_hash = isinstance(node, ast.keyword) and node.arg == "fingerprint"
    first = node.body[0] if isinstance(node, ast.Try) else node  # which explains a failed import
    is_import = isinstance(first, ast.Import | ast.ImportFrom)
    return is_docstring or is_hash or is_import or field in ("annotation", "returns")


def edited(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def without(items, position):
    return items[:position] + items[position + 1 :]


# Each kind of change gives the nodes that could stand in place of one.


def other_numbers(site):
    value = getattr(site.node, "value", None)
    if not isinstance(site.node, ast.Constant):
        return []
    if isinstance(value, bool):
        return [ast.Constant(not value)]
    if isinstance(value, int):
        return [ast.Constant(value + 1), ast.Constant(value - 1)]
    if isinstance(value, float):
        others = (value * 1.01, value * 2, value / 10) if value else (0.01,)
        return [ast.Constant(other) for other in others]
    return []


def other_texts(site):
    """A text without its last word or letter, or another text of the same list."""
    if not is_text(site.node):
        return []
    text = site.node.value
    siblings = [node.value for node in ast.iter_child_nodes(site.parent) if is_text(node)]
    others = {text.rpartition(" ")[0] or text[:-1] or "s", *siblings[:3]} - {text}
    return [ast.Constant(other) for other in sorted(others)]


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def other_operators(site):
    node = site.node
    if isinstance(node, ast.BinOp):
        return [edited(node, op=other()) for other in OTHER_OPERATORS.get(type(node.op), [])]
    if isinstance(node, ast.UnaryOp):
        return [node.operand]
    if isinstance(node, ast.Attribute) and node.attr in OTHER_FUNCTION:
        return [edited(node, attr=OTHER_FUNCTION[node.attr])]
    return []


def other_comparisons(site):
    if not isinstance(site.node, ast.Compare):
        return []
    others = OTHER_OPERATORS.get(type(site.node.ops[0]), [])
    return [edited(site.node, ops=[other()]) for other in others]


def other_slices(site):
    """A slice that is shorter at one end, or that is moved by one."""
    node = site.node
    if not isinstance(node, ast.Slice) or (node.lower is None and node.upper is None):
        return []
    lower = ast.literal_eval(node.lower) if node.lower else 0
    upper = ast.literal_eval(node.upper) if node.upper else 0
    ends = [(lower + 1, upper), (lower, upper - 1)]
    ends.append((lower - 1, upper - 1) if lower else (lower + 1, upper + 1))
    return [ast.Slice(ast.Constant(first), ast.Constant(last or None)) for first, last in ends]


def dropped_calls(site):
    """A call gives way to one of its arguments, or a method's to its object."""
    node = site.node
    if not isinstance(node, ast.Call):
        return []
    if node.args:
        return node.args[:2]
    return [node.func.value] if isinstance(node.func, ast.Attribute) and not node.keywords else []


def dropped_terms(site):
    return [site.node.left, site.node.right] if isinstance(site.node, ast.BinOp) else []


def dropped_arguments(site):
    node = site.node
    if not isinstance(node, ast.Call):
        return []
    return [edited(node, keywords=without(node.keywords, n)) for n in range(len(node.keywords))]


def dropped_entries(site):
    node = site.node
    if isinstance(node, ast.Tuple | ast.List):
        return [edited(node, elts=without(node.elts, n)) for n in range(len(node.elts))]
    if isinstance(node, ast.Dict):
        return [
            ast.Dict(without(node.keys, n), without(node.values, n)) for n in range(len(node.keys))
        ]
    return []


def dropped_statements(site):
    """Only one that sets a name again. Any other would leave its name undefined."""
    node = site.node
    is_assignment = isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name)
    return [ast.Pass()] if is_assignment and node.targets[0].id in site.names else []


def other_names(site):
    node = site.node
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node.id in site.names:
        return [ast.Name(name, ast.Load()) for name in sorted(set(site.names) - {node.id})]
    return []


def swapped_neighbours(site):
    """Two arguments of a call, or two entries of a tuple or a list, change places."""
    node = site.node
    if not isinstance(node, ast.Call | ast.Tuple | ast.List):
        return []
    field = "args" if isinstance(node, ast.Call) else "elts"
    items = getattr(node, field)
    return [
        edited(node, **{field: [*items[:n], items[n + 1], items[n], *items[n + 2 :]]})
        for n in range(len(items) - 1)
    ]


KINDS: dict[str, Callable[[Site], list[ast.AST]]] = {
    "number": other_numbers,
    "text": other_texts,
    "operator": other_operators,
    "comparison": other_comparisons,
    "slice": other_slices,
    "dropped call": dropped_calls,
    "dropped term": dropped_terms,
    "dropped argument": dropped_arguments,
    "dropped entry": dropped_entries,
    "dropped statement": dropped_statements,
    "name": other_names,
    "swap": swapped_neighbours,
}


def put(site, node):
    if site.position is None:
        setattr(site.parent, site.field, node)
    else:
        getattr(site.parent, site.field)[site.position] = node


def changes_to(folder: Path, seed: int) -> Iterator[Change]:
    """Endless different changes. A file is drawn, then a kind of change, and then a place."""
    draws = random.Random(f"{folder.name} {seed}")
    trees = {file: ast.parse((folder / file).read_text("utf-8")) for file in FILES}
    places = {}
    for file, tree in trees.items():
        sites = list(sites_in(tree))
        by_kind = {kind: list(filter(make, sites)) for kind, make in KINDS.items()}
        places[file] = {kind: sites for kind, sites in by_kind.items() if sites}
    seen = {ast.unparse(tree) for tree in trees.values()}
    while True:
        (file,) = draws.choices(list(FILES), list(FILES.values()))
        if not places[file]:
            continue
        kind = draws.choice(list(places[file]))
        site = draws.choice(places[file][kind])
        new = draws.choice(KINDS[kind](site))
        put(site, new)
        source = ast.unparse(trees[file])
        put(site, site.node)
        if source not in seen:
            seen.add(source)
            yield Change(file, site.node.lineno, kind, *what_differs(site.node, new), source)


def what_differs(old, new):
    """The source of two nodes, from just before where they first differ."""
    texts = ast.unparse(old), ast.unparse(new)
    pairs = zip(*texts, strict=False)
    same = next((n for n, (a, b) in enumerate(pairs) if a != b), min(map(len, texts)))
    return tuple(text[max(0, same - 25) :] for text in texts)


class UnshrunkTestbed(Testbed):
    """Does not look for a simpler case once one has failed, which takes longer than the test."""

    def run_on_cases(self, test, examples=None):
        if examples and examples > self.examples:
            return super().run_on_cases(test, examples)
        return explore_each(self.cases, test, examples or self.examples, self.seed)


class Program:
    """A spec and its package. The spec is checked, and its cases are drawn, only once."""

    def __init__(self, spec: Path, out: Path, examples: int | None = None):
        self.graph = check(load(spec)).graph
        self.folder = write_code(spec, out)
        self.examples = examples or default_examples(self.graph)
        self.cases = sample_inputs(self.graph, self.examples, seed=0)

    @contextmanager
    def changed(self, change: Change):
        file = self.folder / change.file
        original = file.read_bytes()
        file.write_text(change.source, "utf-8")
        try:
            yield
        finally:
            file.write_bytes(original)

    def can_be_run(self):
        """Whether the package can be imported, and its simplest case ends in no Python error."""
        try:
            package = import_afresh(self.folder)
            try:
                package.solve(**self.cases[0])
            except (package.InputError, package.ValidityError):
                return True
        except Exception:
            return False
        return True

    def first_failure(self, only=None) -> tuple[str, Failure] | None:
        """Run the tests of `verify` on the package as it now stands, until one fails."""
        testbed = UnshrunkTestbed(self.graph, import_afresh(self.folder), 0, self.examples)
        testbed.cases = self.cases
        tests = tests_of(testbed)
        tests["constraints"] = tests.pop("constraints")  # it is slow, and rarely the only one
        for label, test in tests.items():
            if only is None or label in only:
                try:
                    with mp.workprec(BITS), blaming():
                        test()
                except Failure as failure:
                    return label, failure
        return None
