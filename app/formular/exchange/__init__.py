"""Files and devices: tables, curves and bundles in and out; gauges."""
