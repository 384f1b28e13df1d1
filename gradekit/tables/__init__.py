"""Reading any table as people save it, and writing a workbook."""
