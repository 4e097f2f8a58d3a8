"""What lab.py says on a machine that lacks something, and what it skips."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import lab

JDK = "java.base@17.0.1 jdk.jshell@17.0.1"


@pytest.mark.skipif(os.name == "nt", reason="the stand-ins for Java are shell scripts")
@pytest.mark.parametrize(
    ("programs", "modules", "message"),
    [
        ([], "", "Java was not found: install a JDK"),
        (["java", "javac"], "java.base@11.0.2 jdk.jshell@11.0.2", "is not Java 17 or newer"),
        (["java", "javac"], "java.base@21.0.1", "only a runtime"),
        (["java"], JDK, "only a runtime"),
        (["java", "javac"], JDK, "Maven was not found: install"),
    ],
)
def test_a_missing_tool_gets_one_sentence(
    tmp_path: Path, programs: list[str], modules: str, message: str
) -> None:
    for name in programs:
        (tmp_path / name).write_text(f"#!/bin/sh\necho {modules}\n")
        (tmp_path / name).chmod(0o755)
    command = [sys.executable, lab.__file__]
    ended = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert ended.returncode == 1
    [line] = ended.stderr.splitlines()
    assert message in line


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for Python is a shell script")
@pytest.mark.parametrize("change", ["none", "gone", "broken", "replaced", "another"])
def test_the_environment_is_remade_when_python_changes(
    change: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    python, made = tmp_path / "python", []

    def make_venv() -> None:
        made.append(True)
        (tmp_path / "pyvenv.cfg").write_text("version = 3.12.1\n")
        python.write_text("#!/bin/sh\necho 3.12.1\n")
        python.chmod(0o755)

    monkeypatch.setattr(lab, "VENV", tmp_path)
    monkeypatch.setattr(lab, "PYTHON", python)
    monkeypatch.setattr(lab, "make_venv", make_venv)
    lab.prepare_python()
    if change == "gone":
        python.unlink()
    elif change == "broken":
        python.write_text("#!/bin/sh\nexit 1\n")
    elif change == "replaced":
        python.write_text("#!/bin/sh\necho 3.13.0\n")
    elif change == "another":
        monkeypatch.setattr(sys, "version", "3.99.0")
    lab.prepare_python()
    assert len(made) == (1 if change == "none" else 2)


def test_a_step_is_redone_only_when_an_input_changes_or_its_output_goes(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(lab, "VENV", tmp_path)
    source, output = tmp_path / "source", tmp_path / "output"

    def is_redone() -> bool:
        if output.exists():
            output.write_text("old")
        lab.step("it", [source], output, lambda: output.write_text("new"))
        return output.read_text() == "new"

    source.write_text("1")
    assert is_redone()
    assert not is_redone()
    source.write_text("2")
    assert is_redone()
    output.unlink()
    assert is_redone()
