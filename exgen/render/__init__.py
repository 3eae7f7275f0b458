"""Outputs for documents and forms: LaTeX and PDF, HTML, the terminal and spreadsheets."""
