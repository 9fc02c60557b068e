"""The engine: one left-to-right chart for every kind of rule. See docs/chart.md."""
