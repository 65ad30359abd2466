"""What the buttons and text boxes do to a scene."""
