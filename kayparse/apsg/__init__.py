"""Augmented phrase structure grammar: records, and rules that decode and encode text.

After Heidorn, "Augmented phrase structure grammars" (1975).
"""
