"""What is reported in plain words, with no prescribed wording, is acted on."""
