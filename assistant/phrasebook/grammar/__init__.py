"""Terms become clauses, and clauses become statements.

Words are read only here: the rules see values, markers and additions. Templates are compiled the same way.
"""
