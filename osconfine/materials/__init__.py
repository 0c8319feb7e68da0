"""One file an OpenSees material, and the stored and exported forms."""
