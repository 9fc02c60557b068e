"""Regression suites: read them, judge their cases, and record the present results."""
