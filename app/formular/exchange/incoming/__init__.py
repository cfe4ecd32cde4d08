"""Entries from elsewhere, by a bundle or the hub: the checks that they must pass, and the merge."""
