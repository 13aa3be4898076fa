"""The tuna commissions' analyses."""
