"""Hungarian numbers, times, suffixes, verbs, dialect and pronunciation, and the classifier of clauses."""
