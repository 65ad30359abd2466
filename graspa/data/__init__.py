"""Where samples come from: example functions, formulas and tables."""
