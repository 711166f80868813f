"""The meaning of a grid's cells. A sheet is read as a person sees it.

Anything in it that could change a number's meaning is used, or refused with the cell's address.

1. `merges` gives a merged cell's value to each cell that it covers.
2. `block` finds the rows of headings, `naming` the input of each column, and `column_units` its
   unit.
3. `body` tells cases from labels and from the headings of another table.
4. `survey` reads all rows once, for what only a whole column shows.
5. `unit_columns` gives each column of units to its inputs, and `own_units` puts such a unit, or
   that of a number format, after a cell's number.
6. `asides` gathers titles, labels and comments, in which `stray_inputs` and `stray_units` look.
   What these and the headings leave open is a `Doubt`. It stops the run if a number depends on it.
"""
