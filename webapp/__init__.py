"""The site, its workers and the `warraq` command. This file stays empty so that `warraq read` starts without Django."""
