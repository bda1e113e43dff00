"""The models of result.json, from which its JSON Schema is generated."""
