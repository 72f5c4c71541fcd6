"""An exchange's SIP messages set up a call, and say who speaks on which of its streams."""
