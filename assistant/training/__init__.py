"""Building, calibrating and adapting the models. Only this imports torch."""
