#!/usr/bin/env python3
"""Prints the tables of docs/performance.md. It needs Linux, g++, Boost's headers and gfortran.

python3 benchmarks/run.py                 all of the next three
python3 benchmarks/run.py peers           TB Lab beside other solvers, at matched accuracy
python3 benchmarks/run.py goals           single calls in a new kernel
python3 benchmarks/run.py samplers        the sampler beside emcee and NumPyro
python3 benchmarks/run.py control         optimal control beside CasADi with IPOPT
python3 benchmarks/run.py jmh [OPTIONS]   the JMH benchmarks
python3 benchmarks/run.py check           mypy on this folder
"""

import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
VENV = HERE / ".venv"
PYTHON = VENV / "bin/python"
JAR = HERE.parent / "kernel-lib/target/tblab.jar"
JAVA = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
SCRIPTS = {"control": HERE / "control/beside_casadi.py"}
DEBIAN_PACKAGES = "g++ gfortran libboost-dev"


def run(*command: str | Path, folder: Path = HERE) -> None:
    if status := subprocess.call(command, cwd=folder):
        sys.exit(status)


def is_older(output: Path, source: Path) -> bool:
    return not output.exists() or output.stat().st_mtime < source.stat().st_mtime


def install_peers() -> None:
    if not (shutil.which("g++") and shutil.which("gfortran")):
        sys.exit(f"The peers need compilers. On Debian or Ubuntu, install {DEBIAN_PACKAGES}.")
    stamp, requirements = VENV / "installed", HERE / "requirements.txt"
    if is_older(stamp, requirements):
        run(sys.executable, "-m", "venv", VENV)
        run(PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements)
        stamp.touch()


def build_java() -> None:
    run("mvn", "-q", "-Pbenchmarks", "package", "-DskipTests", folder=HERE.parent)


def peers() -> None:
    program, source = HERE / "target/boost", HERE / "peers/boost.cpp"
    if is_older(program, source):
        # The uBLAS of Debian 12's Boost does not compile as C++20 or later.
        options = ["-std=c++17", "-O3", "-march=native", "-fopenmp-simd", "-DNDEBUG"]
        run("g++", *options, source, "-o", program)
    run(PYTHON, "-m", "peers.compare")


def goals() -> None:
    install = [JAVA, "-jar", JAR, "install", "--prefix", VENV, "--heap", "1g"]
    subprocess.run(install, check=True, stdout=subprocess.DEVNULL)
    os.environ["JUPYTER_PATH"] = str(VENV / "share/jupyter")
    run(PYTHON, "-m", "peers.goals")


def samplers() -> None:
    run(PYTHON, "-m", "peers.samplers")


def in_own_environment(script: Path) -> None:
    venv, folder = HERE / "target" / script.parent.name, script.parent
    run(sys.executable, "-m", "venv", venv)
    run(venv / "bin/python", "-m", "pip", "install", "-q", "-r", folder / "requirements.txt")
    run(venv / "bin/python", script, JAVA, JAR)


def describe_machine() -> str:
    processor = Path("/proc/cpuinfo").read_text()
    name = re.search(r"model name\s*: (.*)", processor)
    vectors = "AVX-512" if "avx512f" in processor else "AVX2" if "avx2" in processor else "no AVX2"
    java, compiler = (
        subprocess.check_output([tool, "--version"], text=True).splitlines()[0]
        for tool in (JAVA, "g++")
    )
    return (
        f"{name[1] if name else platform.machine()} ({vectors}), {os.cpu_count()} cores; "
        f"{java}; {compiler}; Python {platform.python_version()}\n"
    )


def main(arguments: list[str]) -> None:
    parts = {"peers": peers, "goals": goals, "samplers": samplers}
    if arguments[:1] == ["jmh"]:
        build_java()
        class_path = f"{HERE / 'target/benchmarks.jar'}{os.pathsep}{JAR}"
        run(JAVA, "-cp", class_path, "org.openjdk.jmh.Main", *arguments[1:])
    elif len(arguments) == 1 and arguments[0] in SCRIPTS and sys.platform == "linux":
        build_java()
        in_own_environment(SCRIPTS[arguments[0]])
    elif arguments == ["check"]:
        install_peers()
        run(PYTHON, "-m", "mypy")
    elif set(arguments) <= set(parts) and sys.platform == "linux":
        install_peers()
        build_java()
        print(describe_machine(), flush=True)
        for name in arguments or parts:
            parts[name]()
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
