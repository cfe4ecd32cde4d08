"""What the depot judges by: its limits, checklists and instruments."""
