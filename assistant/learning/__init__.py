"""Prompts, readings and drills; learning from them, and trying and keeping the models."""
