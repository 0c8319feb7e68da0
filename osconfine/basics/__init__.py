"""Errors, number checks, units, text, and whole files."""
