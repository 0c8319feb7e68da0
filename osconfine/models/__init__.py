"""One file a paper. docs/development.md says how to add a model."""
