"""Curves and their tables: scaled, known or measured."""
