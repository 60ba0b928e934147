"""Tables: CSV, TSV, XLSX and pasted cells in, CSV and XLSX out."""
