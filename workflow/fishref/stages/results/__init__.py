"""What the stages give, with the library's objects in place of rows where there are any."""
