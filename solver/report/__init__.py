"""Result tables and charts, defined once for the window, the results workbook and the report."""
