"""Remakes the reference values of the Java tests with SciPy and SymPy, without the Java code."""
