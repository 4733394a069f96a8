"""What can be learned from a solved layout."""
