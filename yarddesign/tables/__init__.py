"""Anything as a Table. Panels, text, CSV, JSON and PDF all show the same one."""

from .table import Column, Quantity, Table

__all__ = ["Column", "Quantity", "Table"]
