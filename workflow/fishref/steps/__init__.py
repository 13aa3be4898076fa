"""What each rule runs: read Parquet, call the library, write Parquet."""
