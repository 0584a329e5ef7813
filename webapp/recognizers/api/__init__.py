"""The routes under /api/v1/training/, all for admins."""
