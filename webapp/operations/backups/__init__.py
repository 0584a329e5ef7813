"""A backup is a ZIP of a data folder: a SQLite database and the files, whatever the site itself keeps them in."""
