"""Plots of plain arrays. matplotlib loads on first use."""
