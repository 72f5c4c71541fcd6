"""A model turns the audio into scores for each speech sound."""
