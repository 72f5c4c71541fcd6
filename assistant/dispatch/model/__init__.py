"""The events, records and alerts on which the other rooms work."""
