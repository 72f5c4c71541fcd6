"""The routes and WebSockets."""
