"""The only code that loads OpenSees: the loader, the live model, the worker process, and script text."""
