"""The register and the passport page."""
