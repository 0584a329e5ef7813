"""Background work. The database owns each job's state; the broker only carries hints that there is something to do."""
