"""Checks the SBML that TB Lab writes: libSBML validates it, and libRoadRunner runs it.

python beside_roadrunner.py JAVA CLASS_PATH [MODEL ...]

Unless files are given, the models are the five papers' and two with many interventions. Each run
must agree with TB Lab's to 1e-6 of each compartment's largest value.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import libsbml
import numpy as np
import roadrunner

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parents[1] / "kernel-lib/src"
FOLDERS = (SOURCES / "main/resources/org/tblab/papers", SOURCES / "test/resources/sbml")
ACCURACY = 1e-6


def faults(file: Path) -> list[str]:
    """Errors and warnings, but for those on units: a model has none other than that of time."""
    document = libsbml.readSBMLFromFile(str(file))
    document.checkConsistency()
    found = [document.getError(i) for i in range(document.getNumErrors())]
    on_units = (libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, libsbml.LIBSBML_CAT_MODELING_PRACTICE)
    return [
        fault.getMessage()
        for fault in found
        if fault.getSeverity() >= libsbml.LIBSBML_SEV_ERROR or fault.getCategory() not in on_units
    ]


def difference(file: Path) -> float:
    ours = np.loadtxt(file.with_suffix(".csv"), delimiter=",", skiprows=1)
    document = libsbml.readSBMLFromFile(str(file))
    species = [one.getId() for one in document.getModel().getListOfSpecies()]
    runner = roadrunner.RoadRunner(str(file))
    runner.integrator.relative_tolerance = 1e-12
    runner.integrator.absolute_tolerance = 1e-14
    runner.integrator.maximum_num_steps = 1_000_000
    theirs = np.array(runner.simulate(times=list(ours[:, 0]), selections=["time", *species]))
    largest = np.abs(ours).max(axis=0)
    return float((np.abs(theirs - ours) / np.where(largest > 0, largest, 1)).max())


def main(java: str, class_path: str, *given: str) -> int:
    models = given or [str(file) for folder in FOLDERS for file in sorted(folder.glob("*.model"))]
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        exports = str(HERE / "SbmlExports.java")
        subprocess.run([java, "-cp", class_path, exports, folder, *models], check=True)
        for file in sorted(Path(folder).glob("*.xml")):
            found, error = faults(file), difference(file)
            print(f"{file.stem}: {len(found)} faults; the runs differ by {error:.1e}", *found)
            failed |= bool(found) or not error <= ACCURACY
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
