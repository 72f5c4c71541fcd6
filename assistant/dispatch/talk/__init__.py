"""A transmission is taken in. Each statement in it opens an exchange, joins one, amends it or objects to it."""
