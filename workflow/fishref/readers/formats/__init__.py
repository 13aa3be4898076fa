"""The input formats. A new one is a module or package here, named in one of these two lists.

One in `WHOLE` holds an assessment in one file. It has a `NAME`, `recognises(file)` and
`read(file, options, units)`. One in `PARTS` gives some of an assessment's tables. It has
`recognises(file)` and `scan(file)`. In both, the first to recognise a file reads it.
"""

from fishref.readers.formats import lowestoft, published, r_objects, sheets, synthesis

WHOLE = (r_objects, synthesis, published)
PARTS = (lowestoft, sheets)
