"""The tuna commissions' analyses: reference periods, fleet control, steepness and dynamic B0."""
