"""The management strategy evaluation: its design, its parts and their scores."""
