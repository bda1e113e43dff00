"""The summary that a command prints. It is in English only."""
