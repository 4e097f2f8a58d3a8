#!/usr/bin/env python3
"""Sets up TB Lab inside this folder, skipping what is up to date, and then:

python3 lab.py [OPTIONS]       opens the start notebook; OPTIONS go to JupyterLab
python3 lab.py test            runs the Java tests, the linters and every notebook
python3 lab.py reproduce       runs every notebook and writes site/
python3 lab.py refresh [FILE]  runs notebooks and stores their outputs
python3 lab.py measure [FILE]  measures notebooks' time and memory on one core
python3 lab.py setup           stops there
"""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
JUPYTER = VENV / "share/jupyter"
LIBRARY = ROOT / "kernel-lib"
JAR = LIBRARY / "target/tblab.jar"
TOOLS = {"reproduce": "tools.site", "refresh": "tools.notebooks", "measure": "tools.measure"}
GET_JDK = "install a JDK, version 17 or newer, such as Temurin from https://adoptium.net."
GET_MAVEN = "install Maven 3.10 or newer, from https://maven.apache.org."


def find_java() -> str:
    """The Java that Maven will use too."""
    home = os.environ.get("JAVA_HOME")
    folder = str(Path(home, "bin")) if home else None
    java = shutil.which("java", path=folder)
    if java is None and home:
        sys.exit(f"JAVA_HOME ({home}) holds no Java: correct it, or {GET_JDK}")
    if java is None:
        sys.exit(f"Java was not found: {GET_JDK}")
    modules = subprocess.run([java, "--list-modules"], capture_output=True, check=False).stdout
    version = re.search(rb"java\.base@(\d+)", modules)
    if version is None or int(version[1]) < 17:
        sys.exit(f"{java} is not Java 17 or newer: {GET_JDK}")
    if b"jdk.jshell" not in modules or shutil.which("javac", path=folder) is None:
        sys.exit(f"{java} is only a runtime, without JShell or the compiler: {GET_JDK}")
    return java


def find_maven() -> str:
    return shutil.which("mvn") or sys.exit(f"Maven was not found: {GET_MAVEN}")


def build(maven: str, goals: list[str]) -> None:
    said = subprocess.run([maven, "--version"], capture_output=True, check=False).stdout
    version = re.search(rb"Maven (\d+)\.(\d+)", said)
    if version and (int(version[1]), int(version[2])) < (3, 10):
        sys.exit(f"{maven} is too old: {GET_MAVEN}")
    run(maven, *goals)


def run(*command: str | Path, advice: str = "") -> None:
    status = subprocess.call(command, cwd=ROOT)
    if status != 0:
        sys.exit(advice or status)


def step(name: str, inputs: Iterable[Path | str], output: Path, make: Callable[[], object]) -> None:
    """Calls `make` unless `output` exists and was made from the same files and strings."""
    digest = hashlib.sha256()
    for item in inputs:
        digest.update(os.fsencode(item) + (item.read_bytes() if isinstance(item, Path) else b""))
    stamp = VENV / "stamps" / name
    if output.exists() and stamp.exists() and stamp.read_bytes() == digest.digest():
        return
    print(f"Preparing {name} ...", flush=True)
    stamp.unlink(missing_ok=True)
    make()
    stamp.parent.mkdir(parents=True, exist_ok=True)
    stamp.write_bytes(digest.digest())


def make_venv() -> None:
    advice = "Python could not make .venv: install its venv module (python3-venv on Debian)."
    run(sys.executable, "-m", "venv", "--clear", VENV, advice=advice)


def venv_is_sound() -> bool:
    """Whether its interpreter starts and finds its packages, which an upgrade of Python can end."""
    probe = [str(PYTHON), "-I", "-c", "import pip, platform; print(platform.python_version())"]
    try:
        version = subprocess.run(probe, capture_output=True, text=True, check=True).stdout.strip()
        return f"version = {version}" in (VENV / "pyvenv.cfg").read_text("utf-8").splitlines()
    except (OSError, subprocess.CalledProcessError):
        return False


def prepare_python() -> None:
    if not venv_is_sound():
        (VENV / "stamps/Python").unlink(missing_ok=True)
    step("Python", [str(ROOT), sys.version], PYTHON, make_venv)


def install_packages(name: str, requirements: Path) -> None:
    command = ["-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", str(requirements)]
    step(name, [requirements], PYTHON, lambda: run(PYTHON, *command))


def set_up(testing: bool) -> None:
    java, maven = find_java(), find_maven()
    prepare_python()
    install_packages("JupyterLab", ROOT / "binder/requirements.txt")
    (JUPYTER / "lab/settings").mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "binder/overrides.json", JUPYTER / "lab/settings")

    goals = ["--quiet", "package", "-DskipTests"]
    if testing:
        install_packages("the test tools", ROOT / "tools/requirements.txt")
        # From scratch, because Error Prone checks only what is compiled anew.
        shutil.rmtree(JAR.parent, ignore_errors=True)
        goals = ["--batch-mode", "--no-transfer-progress", "-Pbenchmarks", "verify"]
    sources = sorted(path for path in (LIBRARY / "src/main").rglob("*") if path.is_file())
    sources.append(LIBRARY / "api.txt")  # The jar carries it, for help.
    poms = [ROOT / "pom.xml", LIBRARY / "pom.xml"]
    step("the library", sources + poms, JAR, lambda: build(maven, goals))
    step(
        "the kernel",
        [JAR, os.path.realpath(java), str(subprocess.check_output([java, "--version"]))],
        JUPYTER / "kernels/tblab/kernel.json",
        lambda: run(java, "-jar", JAR, "install", "--prefix", VENV),
    )
    # Jupyter's settings and state stay in the checkout, and it finds this kernel before any other.
    os.environ.update(
        JUPYTER_PATH=str(JUPYTER),
        JUPYTER_DATA_DIR=str(JUPYTER),
        JUPYTER_CONFIG_DIR=str(VENV / "etc/jupyter"),
        IPYTHONDIR=str(VENV / "ipython"),
    )


def jupyter_options(root: Path) -> list[str]:
    options = [
        f"--ServerApp.root_dir={root}",
        "--ServerApp.ip=127.0.0.1",
        # Its search for language servers would run npm, which writes to the home folder.
        "--ServerApp.jpserver_extensions=jupyter_lsp=False",
        "--MappingKernelManager.default_kernel_name=tblab",
        "--LabApp.default_url=/lab/tree/notebooks/start.ipynb",
    ]
    is_root = sys.platform != "win32" and os.geteuid() == 0  # As in many containers.
    return options + ["--allow-root"] * is_root


def open_jupyter(options: list[str]) -> None:
    command = [str(PYTHON), "-m", "jupyterlab", *jupyter_options(ROOT), *options]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for Jupyter to answer.
    run(*command)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 15):
        sys.exit("This Python is too old: install Python 3.15 or newer.")
    if {"-h", "--help", "help"} & set(arguments[:1]):
        print(__doc__)
        return
    named = bool(arguments) and not arguments[0].startswith("-")
    command, rest = (arguments[0], arguments[1:]) if named else ("open", arguments)
    if command not in {"open", "setup", "test", *TOOLS}:
        sys.exit(f"There is no command `{command}`.\n\n{__doc__}")
    set_up(testing=command == "test")
    if command == "open":
        open_jupyter(rest)
    elif command == "test":
        for check in (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]):
            run(PYTHON, "-m", *check)
        # The benchmarks' peers are too large to install for this, so their types are unknown here.
        peers = ["--ignore-missing-imports", "--no-warn-return-any", "--allow-untyped-decorators"]
        run(PYTHON, "-m", "mypy", "--config-file", "benchmarks/mypy.ini", *peers, "benchmarks")
        run(PYTHON, "-m", "pytest", *rest)
    elif command in TOOLS:
        run(PYTHON, "-m", TOOLS[command], *(Path(name).resolve() for name in rest))


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
