"""Puts the shared library and its plugins into the package.

They are compiled with CMake from the checkout, unless ENSMAP_PREBUILT names the folder of a finished
libensmap.so.1, such as build/lib.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = "libensmap.so.1"


def compile_library(folder: Path) -> Path:
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
    options = ["-DENSMAP_BUILD_CLI=OFF", "-DENSMAP_BUILD_FORTRAN=OFF"]
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "ensmap", "--parallel", jobs], check=True)
    return folder / "lib"


class BuildLibrary(build_ext):
    def run(self) -> None:
        prebuilt = os.environ.get("ENSMAP_PREBUILT")
        if prebuilt and not (Path(prebuilt).is_absolute() and (Path(prebuilt) / LIBRARY).exists()):
            raise SystemExit(
                f"ENSMAP_PREBUILT is {prebuilt}, but must be the full path of the folder of {LIBRARY}."
            )
        source = Path(prebuilt) if prebuilt else compile_library(Path(self.build_temp).resolve())
        in_place = self.inplace or getattr(self, "editable_mode", False)
        target = Path("." if in_place else self.build_lib) / "ensmap/lib"
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(source / "ensmap/plugins", target / "ensmap/plugins")
        shutil.copy(source / LIBRARY, target)

    def get_outputs(self) -> list[str]:
        return [str(path) for path in Path(self.build_lib, "ensmap/lib").rglob("*.so*")]


class WheelForAnyPython(bdist_wheel):
    """The library is reached through ctypes, so the wheel depends on the platform alone."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall(r"project\(ensmap VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("ensmap.lib", sources=[])],
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)
