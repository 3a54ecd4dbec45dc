"""Each way of installing works outside the checkout.

These reuse the finished build. With ENSMAP_FROM_SCRATCH=1, as `from-scratch` sets it, pip and FetchContent
compile the library themselves, and pip fetches all that the package needs.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")).resolve()
FROM_SCRATCH = os.environ.get("ENSMAP_FROM_SCRATCH") == "1"
CONSUMER = Path(__file__).parent / "consumer"
HERMITE = "0.0  1.0  1.0  1.0  1.0  1.0  2.0  0.0"
HINTS = ("ENSMAP_", "LD_LIBRARY_PATH", "PYTHONPATH")
needs_fortran = pytest.mark.skipif(
    not (BUILD / "lib/libensmap_fortran.a").exists(), reason="no Fortran was built"
)


def run(folder, *command, stdin=None, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(HINTS)}
    environment.update({name: str(value) for name, value in variables.items()})
    done = subprocess.run(command, cwd=folder, env=environment, input=stdin, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_consumer(folder, home):
    assert run(folder, "./in_c").startswith(f"36 by 25 {home}")
    assert HERMITE in run(folder, "./in_fortran")
    assert run(folder, "./in_fortran_77", stdin="4 3 1\n").split()[0] == "320"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An install that was moved afterwards."""
    folder = tmp_path_factory.mktemp("install")
    run(folder, "cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files of this tree as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("include", "src", "plugins", "bindings", "docs"):
        shutil.copytree(
            ROOT / name, folder / name, ignore=shutil.ignore_patterns("build", "lib", "*.egg-info", "__py*")
        )
    shutil.copy(ROOT / "CMakeLists.txt", folder)
    run(folder, "git", "init", "-b", "main")
    run(folder, "git", "add", ".")
    run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@invalid", "commit", "-m", "All")
    return folder


def test_a_moved_install_has_a_working_command_and_no_path_of_ours(prefix):
    assert "Hermite" in run(prefix, "bin/ensmap", "basis", "cubic-Hermite")
    for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc")]:
        assert str(ROOT) not in path.read_text() and f"{prefix.parent}" not in path.read_text(), path


@needs_fortran
def test_find_package_serves_c_fortran_and_petsc(prefix, tmp_path):
    more = "petsc" if list(prefix.rglob("libensmap_petsc.so")) else ""
    run(
        tmp_path,
        "cmake",
        "-G",
        "Ninja",
        CONSUMER,
        f"-DCMAKE_PREFIX_PATH={prefix}",
        f"-DMORE_COMPONENTS={more}",
    )
    run(tmp_path, "cmake", "--build", ".", "--parallel", "2")
    check_consumer(tmp_path, prefix)
    assert (tmp_path / "with_petsc").exists() == bool(more)


@needs_fortran
def test_pkg_config_serves_c_and_fortran(prefix, tmp_path):
    [pc] = prefix.rglob("ensmap.pc")
    [examples] = prefix.rglob("examples")
    for compiler, source, package, program in [
        ("cc", CONSUMER / "main.c", "ensmap", "in_c"),
        ("gfortran", examples / "hermite.f90", "ensmap-fortran", "in_fortran"),
        ("gfortran", examples / "old-solvers/band_ensmap.f", "ensmap-fortran-i8", "in_fortran_77"),
    ]:
        flags = run(tmp_path, "pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=pc.parent).split()
        run(tmp_path, compiler, source, *flags, f"-Wl,-rpath,{pc.parents[1]}", "-o", program)
    check_consumer(tmp_path, prefix)


@needs_fortran
def test_the_installed_fortran_source_is_all_that_another_compiler_needs(prefix, tmp_path):
    names = "ensmap_c ensmap_arguments ensmap_callbacks ensmap ensmap77_support ensmap77".split()
    run(
        tmp_path,
        "gfortran",
        "-std=f2008",
        "-fsyntax-only",
        *(prefix / f"share/ensmap/fortran/{n}.f90" for n in names),
    )
    assert (tmp_path / "ensmap.mod").exists()


@needs_fortran
def test_fetch_content_takes_a_git_url(repository, tmp_path):
    run(tmp_path, "cmake", "-G", "Ninja", CONSUMER, f"-DENSMAP_GIT_URL={repository.as_uri()}")
    plan = run(tmp_path, "ninja", "-t", "commands", "in_c").splitlines()
    assert any("ensmap-lagrange.so" in step for step in plan) and "libensmap.so" in plan[-1]
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "CMakeCache.txt").read_text()
    [compile_consumer] = [step for step in plan if step.endswith("main.c")]
    assert "-Wall" not in compile_consumer
    run(tmp_path, "sh", "-c", compile_consumer)
    if FROM_SCRATCH:
        run(tmp_path, "cmake", "--build", ".", "--parallel", str(os.cpu_count()))
        check_consumer(tmp_path, tmp_path)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is not Debian")
def test_the_debian_package_names_its_dependencies_and_works(tmp_path):
    run(tmp_path, "cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("ensmap_*.deb")
    assert "libspqr" in run(tmp_path, "dpkg-deb", "--field", package, "Depends")
    run(tmp_path, "dpkg-deb", "--extract", package, "root")
    assert "Hermite" in run(tmp_path, "root/usr/bin/ensmap", "basis", "cubic-Hermite")


@pytest.mark.skipif(not shutil.which("doxygen"), reason="Doxygen is not installed")
def test_the_manual_documents_every_function_without_a_warning(tmp_path):
    run(ROOT, "doxygen", "docs/Doxyfile", ENSMAP_MANUAL=tmp_path)
    assert "ensmap_map_apply" in (tmp_path / "html/map_8h.html").read_text()


def pip(*arguments, folder):
    if FROM_SCRATCH:
        return run(folder, sys.executable, "-m", "pip", *arguments)
    offline = ["--no-deps", "--no-build-isolation"]
    return run(folder, sys.executable, "-m", "pip", *arguments, *offline, ENSMAP_PREBUILT=BUILD / "lib")


def check_in_a_new_environment(folder, requirement):
    run(folder, sys.executable, "-m", "venv", "--without-pip", "venv")
    [packages] = folder.glob("venv/lib/*/site-packages")
    where = ["--python", "venv/bin/python", "install"] if FROM_SCRATCH else ["install", "--target", packages]
    pip(*where, requirement, folder=folder)
    for name in [] if FROM_SCRATCH else ["numpy", "scipy"]:
        for path in Path(__import__(name).__file__).parents[1].glob(f"{name}*"):
            (packages / path.name).symlink_to(path)
    job = """import ensmap
nu = ensmap.Map(ensmap.Space(ensmap.Mesh.grid([2, 2]), "cubic-Hermite", continuity=1))
print(nu.matrix().shape, nu.context.families[-1].file)"""
    assert run(folder, "venv/bin/python", "-c", job).startswith(f"(64, 36) {packages}")
    assert (packages / "ensmap/py.typed").exists()


def test_a_wheel_runs_in_a_new_environment(repository, tmp_path):
    copy = shutil.copytree(repository, tmp_path / "copy")
    pip("wheel", "--no-deps", copy / "bindings/python", folder=tmp_path)
    shutil.rmtree(copy)
    [wheel] = tmp_path.glob("ensmap-*-py3-none-linux*.whl")
    check_in_a_new_environment(tmp_path, wheel)


def test_pip_takes_a_git_url(repository, tmp_path):
    check_in_a_new_environment(tmp_path, f"git+{repository.as_uri()}#subdirectory=bindings/python")
