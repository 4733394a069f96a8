"""Edits that need to know where things are. They take a network and return a layout, and use no Qt."""
