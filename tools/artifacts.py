"""Jars that the tools need and the library does not."""

from pathlib import Path

import lab

FOLDER = lab.ROOT / "target/tools"
COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy"


def fetch(coordinates: str) -> Path:
    """The jar `group:artifact:version`, by way of Maven."""
    _, artifact, version = coordinates.split(":")
    jar = FOLDER / f"{artifact}-{version}.jar"
    if not jar.exists():
        options = [f"-Dartifact={coordinates}", f"-DoutputDirectory={FOLDER}"]
        lab.run(lab.find_maven(), "--batch-mode", "--quiet", "--non-recursive", COPY, *options)
    return jar
