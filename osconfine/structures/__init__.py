"""Fibre sections and members, their limits, and the monitor that watches them."""
