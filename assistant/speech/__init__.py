"""The recognisers, behind one protocol, and the calibration that turns scores into chances."""
