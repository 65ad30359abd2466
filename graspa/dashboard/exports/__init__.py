"""What leaves the page: a plot's numbers or figure, and a Python script."""
