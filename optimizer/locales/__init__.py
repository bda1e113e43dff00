"""The translations: one gettext catalogue for each language, such as `es.po`."""
