"""The install's build step: compiles the routing path with Cython, if this machine has a C compiler."""

import os
import runpy
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).parent
compiled = SimpleNamespace(**runpy.run_path(str(ROOT / "linkage/compiled/__init__.py")))


def _run(*command: str | Path) -> None:
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True)


def _compile_c(source: Path, target: Path) -> None:
    compiler, *linking = shlex.split(sysconfig.get_config_var("LDSHARED") or "cc -shared")
    # The time goes in Python's own library, so -O2 would only make the install slower.
    flags = "-O1", "-fPIC", "-fwrapv", "-DNDEBUG", "-w", "-I", sysconfig.get_path("include")
    _run(*shlex.split(os.environ.get("CC") or compiler), *flags, source, *linking, "-o", target)


def has_compiler() -> bool:
    """One that works, with Python's headers."""
    with tempfile.TemporaryDirectory() as folder:
        probe = Path(folder, "probe.c")
        probe.write_text("#include <Python.h>\n")
        try:
            _compile_c(probe, probe.with_suffix(".so"))
        except (OSError, subprocess.CalledProcessError):
            return False
    return True


def compile_module(module: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(compiled.built_path(module))
        in_c, built = Path(folder, "module.c"), Path(folder, "module.so")
        # Annotations stay hints: as types, Cython would refuse a subclass of dict where one says dict.
        options = "-3", "--directive", "annotation_typing=False", "--module-name", module
        source = os.path.relpath(compiled.source_path(module), ROOT)
        _run(sys.executable, "-m", "cython", *options, source, "--output-file", in_c)
        _compile_c(in_c, built)
        # Whole or not at all, since a running hub may import it at any moment.
        os.replace(shutil.copy(built, target.with_suffix(".part")), target)
    for older in set(target.parent.glob(f"{module}-*{''.join(target.suffixes[-2:])}")) - {target}:
        older.unlink()


class CompileHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if compiled.PURE_PYTHON:
            return
        missing = [module for module in compiled.MODULES if not compiled.is_compiled(module)]
        if missing and not has_compiler():
            self.app.display_warning("No C compiler with Python's headers: the hub will run as plain Python.")
            return
        try:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                list(pool.map(compile_module, missing))
        except subprocess.CalledProcessError as error:
            self.app.abort(f"{error.stderr}\nCompiling failed. LINKAGE_PURE_PYTHON=1 installs without it.")
        if version != "editable":
            paths = map(compiled.built_path, compiled.MODULES)
            build_data["artifacts"] += [f"/{os.path.relpath(path, ROOT)}" for path in paths]
            build_data.update(pure_python=False, infer_tag=True)
