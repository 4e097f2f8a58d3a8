"""TB Lab beside other solvers, and in a new kernel. `run.py` is the command."""
