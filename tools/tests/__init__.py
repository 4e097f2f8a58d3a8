"""Tests of the kernel as a user meets it, and of the tools."""
