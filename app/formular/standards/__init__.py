"""The standards: a package of rules and calculations for each, and the catalog of their data files."""
