"""Recordings, folders and transcript tables as sources, and timetables."""
