"""Workbook files: reading studies, writing templates, and adding results without harming the rest."""
