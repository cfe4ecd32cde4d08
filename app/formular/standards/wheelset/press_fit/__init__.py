"""The press-fit diagram: 4.4.4–4.4.8, 7.11 and annex И. docs/press-fit.md defines the shapes.

A file becomes a `record`, the record a `trace`, and the trace an `outline` with its `shapes`; `calculation`
judges them by the `norms`. Forces are in kN and lengths in mm of real stroke. `history` needs no numpy.
"""
