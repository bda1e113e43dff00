"""Text that stored results may hold, and that is no longer written."""

REWORDED: list[tuple[str, str]] = []
