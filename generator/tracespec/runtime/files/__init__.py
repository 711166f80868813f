"""Users' files: one case or a schedule of cases in, and results out.

`sources` opens a file and tells its format. One case is read by `case` or `legacy`. A schedule
goes through these steps:

1. `delimited`, `json_list` or `workbooks` gives a `Grid`: cells that have no meaning yet.
2. `schedule` has `table` find the headings, units and labels, and gives the rows in chunks.
3. `batches` solves a chunk, whose cells `columns` has turned into inputs.
4. `batch_results` arranges the answers as columns or rows, and `out_units` may convert them.
5. `writers` or `workbook_writer` writes them, through `saving`.
"""
