"""The server. It keeps nothing about a visitor, so any worker can answer any request."""
