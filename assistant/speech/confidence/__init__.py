"""Each word meets its rivals, and the calibration says which of them stay open."""
