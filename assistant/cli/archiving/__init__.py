"""The commands `import`, `search`, `report`, `verify` and `archive`."""
