"""Runs, checks and publishes the notebooks. `lab.py` calls these with the Python of `.venv`."""
