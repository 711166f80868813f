"""The hand-written part of the program: geometry, its checks, the legacy reader and the drawing.

The equations are not here: they are generated from the requirements document (SRS).

A case passes through the modules in this order:

1. `legacy` reads an old input file, and `checks` checks the geometry of the input.
2. `section` puts the ground, the layers and the water table on one grid, beside the `loads`.
3. `space` says which slip surfaces to try, and `refusals` what cannot be analysed. `given` fits one
   that the user gave, and `bedrock` lifts it. For a search, `region` bounds it, `stages` tunes it,
   `scatter` makes the first guesses, and `shapes`, `polylines` and `circles` turn the search's
   variables into `surfaces`.
4. `slicing` cuts each surface into slices as far as its `crack`, and `vertices` measures its
   corners. Both look up the `soils`. The equations of the SRS then work on what they give.
5. `results` puts the answer in the user's coordinates, `notes` and `soil_notes` remark on it, and
   `drawing` draws it, with `drawn_layers` and `drawn_loads`.
"""
