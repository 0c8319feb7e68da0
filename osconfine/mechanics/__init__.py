"""What the papers share: pressures, curve shapes and cyclic rules."""
