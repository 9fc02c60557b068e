"""The kinds of grammar: each joins one notation and engine to the common `Grammar` face."""
