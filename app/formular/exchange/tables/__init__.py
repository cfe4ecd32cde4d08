"""Reading and writing tables: their formats and their layout."""
