"""Drawings on paper. A sheet is one more drawing, which PDF, printer, SVG and DXF all take as it is."""

from .detail import detail_sheets
from .page import Sheet
from .plans import plan_sheets

__all__ = ["Sheet", "detail_sheets", "plan_sheets"]
