"""Functions that answer the same question must agree. `verification/agreement.py` runs this on many columns."""
