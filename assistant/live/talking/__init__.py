"""A press of the talk key gets the channel, waits out a stall, and resumes or breaks off."""
