"""A newer file over work: what it replaces, who is who in it, and which corrections hold."""
