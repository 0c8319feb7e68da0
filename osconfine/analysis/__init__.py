"""Analyses that run in a worker process: elements, sections, cantilevers and batches."""
