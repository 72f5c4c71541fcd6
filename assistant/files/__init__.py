"""Reading text and YAML as people save them, writing durably, and finding the shipped files."""
