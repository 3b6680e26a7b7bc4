"""Solving in a worker process, one job at a time, with every improvement saved to the store."""

from osa.jobs.runner import Runner

__all__ = ["Runner"]
