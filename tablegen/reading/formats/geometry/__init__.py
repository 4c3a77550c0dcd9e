"""Tables told from where their words stand, in lined-up text, on PDF pages and on scans.

Words make `pieces`. A page loses its `margins` and is cut into `zones`, in whose lines the `finder`
seeks `regions` that are no `formulas`. `arranging` puts a region's pieces in `columns`, or else in
`order`, under its `headings`. The `placed_table` gets its title from `captions`,
and `paging` makes sheets of those of one page after another.
"""
