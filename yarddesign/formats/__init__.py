"""Drawings and tables as files. Only `pdf` and `painter` need Qt."""
