"""Tables told from where their words stand, in text lined up with spaces and on PDF pages.

Words make `pieces`. A page loses its `margins` and is cut into `zones`, in whose lines the `finder`
seeks `regions` that are no `formulas`. `arranging` puts a region's pieces in `columns`, or else in
`order`, under its `headings`. The `placed_table` gets its title from `captions`.
"""
