"""A wagon leaving repair: section 22 of the wheelset repair document."""
