"""The admin's pages. They only show: every change goes through the API."""
