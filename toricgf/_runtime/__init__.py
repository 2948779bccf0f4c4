"""How long jobs run: threads and executors, progress, and files that are written whole."""
