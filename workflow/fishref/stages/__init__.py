"""The stages that frameworks share. Each is a function from typed results to a typed result."""
