"""The hub in the window: joining it, its tab of Settings, and the badge that keeps up with it."""
