"""People: guests, members and admins, and their API tokens."""
