"""What each rule runs: read tables, call the library, hand in tables."""
