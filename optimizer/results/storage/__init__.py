"""The result folder: who owns it, which files rcopt wrote in it, and how they are replaced."""
