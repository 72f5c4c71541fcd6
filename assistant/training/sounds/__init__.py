"""The training of the models of sounds and of voices."""
