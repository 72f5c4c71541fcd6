"""The training of the models of remarks and of keys' reports."""
