"""What lies in a folder, and which of it is the assessment."""
