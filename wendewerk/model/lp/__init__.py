"""The cost-minimising linear program."""
