"""Canvas tools."""
