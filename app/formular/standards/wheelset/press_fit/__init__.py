"""The press-fit diagram, by GOST 4835 or by the repair document. docs/press-fit.md defines the shapes.

A file becomes a `Record`, the record a `trace`, and the trace an `outline` with its `shapes`, which `by_gost`
or `by_rd` judges. Forces are in kN and lengths in mm of real stroke. `pressings` needs no numpy.
"""
