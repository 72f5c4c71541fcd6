"""The message takes effect on trains, sections and stations, and meets the rules of traffic."""
