"""Text and the JSON form to nodes, and back."""
