"""An unanswered alert is pushed and escalated, and a line that nobody watches gets a fault."""
