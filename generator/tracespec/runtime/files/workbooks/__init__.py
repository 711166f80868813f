"""Read the sheets of an XLSX, ODS or XLS workbook as grids that hold what a person sees.

`reading` tells the format. That format's modules then fill a `sheets.Sheet` with what is stored,
and pass it through the rules that all formats share: `formulas`, `number_formats` and `rich_text`.
"""
