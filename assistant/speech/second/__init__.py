"""Other listeners give their opinions of the rivals, and free speech gets its machine text."""
