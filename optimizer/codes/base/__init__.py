"""What every code provides, as base classes, and the mechanics that the codes share."""
