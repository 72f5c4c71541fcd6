"""The commands `serve`, `demo`, `worker`, `send`, `user` and `doctor`."""
