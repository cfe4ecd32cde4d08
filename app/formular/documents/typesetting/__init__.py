"""The tools of paper: the page, tables, plots and QR codes."""
