"""The retrofit question: how far a column goes, how many layers it needs, and the calculation sheet."""
