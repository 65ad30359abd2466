"""What the page says: readouts, captions, explanations and the diagnosis."""
