"""What a wheel requires. Each import in the package is either declared or is a finding."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path, PurePosixPath

from .. import requirements
from ..findings import Finding, Mistake, Place, SpecError
from ..model.forms.method import method_folders, methods_with_role
from ..model.reuse.items import Use
from ..model.spec import Spec
from ..package import Files
from ..private_runtime.imports import Import, imports_in, is_call_of_builtin
from . import names
from .runtime_needs import RUNTIME, V1, RuntimeImports, modules_behind

ALWAYS = ("numpy", "pint")
_IN_COPY = ("runtime", "__version__")
"""What the private copy has of `tracespec`."""
_NOT_IN_COPY = f"but a wheel has only the runtime of tracespec. Use {V1}, or pass the value in."


def required(spec: Spec, generated: Files, runtime_files: Files) -> list[str]:
    """The wheel's requirements, without its extras. Raises `SpecError`."""
    runtime = RuntimeImports(runtime_files)
    needed = set(map(requirements.requirement, ALWAYS))
    runtime_modules = set()
    findings = []
    for path in (path for path in generated if path.endswith(".py")):
        try:
            tree = ast.parse(generated[path], feature_version=(3, 11))
        except SyntaxError as error:  # in a method that is unused, or written for a later Python
            text = f"This is not valid in Python 3.11 ({error.msg}). Mend the file, or remove it."
            findings.append(Finding(_place(spec, path, error.lineno or 1), text))
            continue
        uses = [use for use in imports_in(tree) if not use.is_for_types]
        for use in uses:
            try:
                if use.top == "tracespec":
                    runtime_modules |= _runtime_modules(use, runtime)
                elif not _is_only_for_plots(spec, path, use):
                    needed.update(_requirements(use, path, generated))
            except Mistake as mistake:
                findings.append(Finding(_place(spec, path, use.node.lineno), f"This {mistake}"))
        for node in _beyond_the_runtime(tree, uses):
            text = f"This uses {ast.unparse(node)}, {_NOT_IN_COPY}"
            findings.append(Finding(_place(spec, path, node.lineno), text))
        runtime_modules |= modules_behind(_names_in(tree, uses))
    if findings:
        raise SpecError(findings)
    for module in runtime.libraries(runtime_modules):
        needed.update(_providing(module))
    return sorted(needed, key=str.lower)


def _place(spec: Spec, path: str, line: int) -> Place:
    """Where the author wrote a line of the package. A copy has one line more at its top."""
    for prefix, folder in sorted(method_folders(spec).items(), reverse=True):
        if path.startswith(f"_methods/{prefix}"):
            return Place(folder / Path(path.removeprefix(f"_methods/{prefix}")), line - 1)
    return spec.place


def _runtime_modules(use: Import, runtime: RuntimeImports) -> set[str]:
    """What an import of tracespec may load from the runtime."""
    if is_call_of_builtin(use.node):
        raise Mistake("calls __import__, which a wheel cannot redirect. Write an import statement.")
    module = use.module or ""
    inner = [f"{module}.{name}" for name in use.names]
    if module == "tracespec":
        lacking = [name for name in inner if name.partition(".")[2] not in _IN_COPY]
    else:
        lacking = [] if module in runtime.paths else [module]
    if lacking:
        raise Mistake(f"imports {lacking[0]}, {_NOT_IN_COPY}")
    return {name for name in (module, *inner) if name.startswith(RUNTIME)}


def _beyond_the_runtime(tree: ast.Module, uses: list[Import]) -> Iterator[ast.Attribute]:
    """Each use such as `tracespec.model`, after `import tracespec`."""
    aliases = {
        alias.asname or "tracespec"
        for use in uses
        if isinstance(use.node, ast.Import)
        for alias in use.node.names
        if alias.name == "tracespec" or (alias.name.startswith("tracespec.") and not alias.asname)
    }
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Name(name), inner) if name in aliases and inner not in _IN_COPY:
                yield node


def _names_in(tree: ast.Module, uses: list[Import]) -> set[str]:
    """Every name that a file may be taking from `v1`, whatever it calls that module."""
    attributes = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    return attributes.union(*(use.names for use in uses if use.module == V1))


def _is_only_for_plots(spec: Spec, path: str, use: Import) -> bool:
    """Whether a method that draws imports matplotlib in its body. The extra has that."""
    if use.top not in ("matplotlib", "mpl_toolkits"):
        return False
    drawings = [method.callable for method in methods_with_role(spec, "draw")]
    drawings += [used.drawing for used in spec.of(Use) if used.drawing]
    file = _place(spec, path, use.node.lineno).file
    return any(
        Path(drawing.__code__.co_filename) == file and drawing.__name__ == use.function
        for drawing in drawings
    )


def _requirements(use: Import, path: str, generated: Files) -> list[str]:
    """What must be installed for an import of anything but tracespec."""
    if use.module is None:
        raise Mistake(
            "imports a module whose name is computed, so the wheel cannot require it. "
            "Write an import statement."
        )
    if not use.top:
        lacking = _lacking_in_package(use, path, generated)
        if lacking and not use.is_optional:
            raise Mistake(f"imports {lacking[0]}, which is not in methods. Move it there.")
        return []
    if use.top in sys.stdlib_module_names:
        return []
    if use.is_optional and use.top not in names.providers():  # the author does without it too
        return []
    return _providing(use.top)


def _lacking_in_package(use: Import, path: str, generated: Files) -> list[str]:
    """The modules that a relative import names and the package lacks, as they are written."""
    module = use.absolute(".".join(["package", *PurePosixPath(path).parent.parts]))
    wanted = {use.module or "": module}
    if module == "package":  # `from .. import name`, which in a spec is a file beside `methods`
        wanted = {f"{use.module}{name}": f"{module}.{name}" for name in use.names}
    return [written for written, full in wanted.items() if not _is_in_package(full, generated)]


def _is_in_package(module: str, generated: Files) -> bool:
    """Whether a name such as `package._methods.work` is that of a file or a folder."""
    target = module.replace(".", "/")
    files = (f"package/{file}" for file in generated)
    return any(file == f"{target}.py" or file.startswith(f"{target}/") for file in files)


def _providing(module: str) -> list[str]:
    """The requirements that give a top-level module, as they do on this machine."""
    libraries = names.providers().get(module)
    if not libraries:
        raise Mistake(
            f"imports {module}, which no installed library provides. Install that library, or move "
            "the code into methods and import it as: from .name import ..."
        )
    return [_requirement(module, library) for library in libraries]


def _requirement(module: str, library: str) -> str:
    """With tracespec's own limit on the version, or else the one that the author has tried."""
    if ">=" in requirements.requirement(library):
        return requirements.requirement(library)
    # Under the name of something private, an index may hold a stranger's code.
    if library == "tracespec" or names.is_a_model(library):
        raise Mistake(f"imports the program {module}, which no index has. Use Model.uses instead.")
    distribution = metadata.distribution(library)
    is_from_conda = (distribution.read_text("INSTALLER") or "").strip() == "conda"
    if distribution.read_text("direct_url.json") and not is_from_conda:
        raise Mistake(
            f"imports {module}, but {library} was installed from a file or an address, so the "
            "wheel cannot ask an index for it. Install it by name, or move the code into methods."
        )
    return f"{library}>={distribution.version.partition('+')[0]}"
