"""Comparing analyses: with each other, and between two grammars."""
