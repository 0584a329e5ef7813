"""Running a site: health, the queue and backups."""
