"""What can be learned from a solved layout."""

from .analysis import Analysis, analyze, neighborhood

__all__ = ["Analysis", "analyze", "neighborhood"]
