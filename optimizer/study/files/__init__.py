"""Text, TOML and spreadsheets, read as people save and type them."""
