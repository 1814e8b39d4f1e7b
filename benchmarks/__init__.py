"""One command that measures vshp beside its baselines: python -m benchmarks."""
