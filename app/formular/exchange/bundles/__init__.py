"""Bundles carry ledger entries, byte for byte, between workstations. See docs/import-export.md."""
