"""TB Lab beside other solvers, and against its own goals. `run.py` is the command."""
