"""The report: an HTML page for printing, a workbook, and a CAD drawing."""
